// Rebuilds the daemon's system and plan from its configuration file and its history. `haofctl
// explain` and `haofctl report` need them to plan or simulate as the daemon would.
#pragma once

#include "cli/arguments.hpp"
#include "config/config.hpp"
#include "control/planning/active_set.hpp"
#include "status/snapshot.hpp"

namespace haof::ctl {

/// Holds a configuration in the state in which the daemon last ran it.
struct RunningConfig {
    Config config;  ///< with the measured damage, run times and ambient temperature
    Plan plan;      ///< shed tasks have no copies
    std::vector<CoreIndex> in_service;

    /// Returns the cores in service and the tasks that are not shed.
    [[nodiscard]] ActiveSet active() const;
};

/// Loads the file that --config names, or else the one that the session was started with. The
/// history keeps no copy, as a task's command may hold secrets. Throws InputError if the file
/// cannot be read or is not that of the recorded plan.
RunningConfig running_config(const Arguments& arguments, const Snapshot& snapshot);

}  // namespace haof::ctl
