#pragma once

#include <string_view>
#include <vector>

#include "control/records.hpp"

namespace haof {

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

/// The power that a core's work adds to its idle power, between the steps too.
double working_watts(const Profile& profile, const CoreActivity& core);

/// A sample of the daemon's. Throws InputError for a CPU that the profile lacks.
Activity activity_of(const Profile& profile, const Sample& sample, Seconds length);

/// A tegrastats log, less its stray lines. Throws InputError, which names `file`.
std::vector<Activity> tegrastats_activity(const Profile& profile, std::string_view text,
                                          std::string_view file, Seconds interval);

}  // namespace haof
