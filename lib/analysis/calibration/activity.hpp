// A recording of a board's load, frequency, power and temperature, in one form whether it comes
// from the daemon's samples or from a tegrastats log. It is the input of `haofctl calibrate`.

#pragma once

#include <string_view>
#include <vector>

#include "control/records.hpp"

namespace haof::inline analysis {

/// What a core did in one interval, and what its sensor read at the end.
struct CoreActivity {
    Cpu cpu = 0;
    ClusterIndex cluster = 0;
    bool online = true;
    double load = 0;
    Kilohertz busy_frequency;
    std::optional<Kelvin> temperature;
};

/// One interval of a board's recording. Every interval lists the same cores.
struct Activity {
    Seconds length{};
    std::vector<CoreActivity> cores;
    std::optional<double> cpu_watts;
    std::optional<double> module_watts;
};

/// Returns the power that a core's work adds to its idle power, interpolated between the steps.
double working_watts(const BoardProfile& profile, const CoreActivity& core);

/// Converts one of the daemon's samples. Throws InputError for a CPU that the profile lacks.
Activity activity_of(const BoardProfile& profile, const Sample& sample, Seconds length);

/// Converts a tegrastats log, skipping lines of any other kind. Throws InputError, which names
/// `file`.
std::vector<Activity> tegrastats_activity(const BoardProfile& profile, std::string_view text,
                                          std::string_view file, Seconds interval);

}  // namespace haof::analysis
