// Measures the run times of tasks for `haofctl profile`. On the profile's board it times them at
// each step of each cluster, and elsewhere at whatever speed the machine has.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"

namespace haof::ctl {

/// Holds the times of one task on one core at one step. These are wall times, as the daemon charges
/// a run for sleeping too.
struct Measurement {
    std::optional<Copy> where;  ///< std::nullopt for a CPU at an unknown frequency
    Cpu cpu = 0;
    Nanos mean{};
    Nanos longest{};
};

struct RunTimeResults {
    std::optional<std::string> frequency_problem;   ///< why frequencies could not be set
    std::optional<std::string> priority_problem;    ///< why the runs had only normal priority
    std::vector<std::vector<Measurement>> by_task;  ///< cluster by cluster, slowest step first
    std::vector<std::string> missed_steps;          ///< such as "a57 at 2035.2 MHz"
};

/// Times `runs` runs of every task at every step that the board will hold. If this machine is not
/// that board, or with `as_is`, it changes no setting and makes one measurement of each task.
RunTimeResults measure_run_times(const Config& config, std::int64_t runs, bool as_is);

}  // namespace haof::ctl
