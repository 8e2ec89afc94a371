// The CPU time of a command that has ended. Linux 4.4 and 4.9 give wait4's times in whole jiffies
// of 4 ms, so that a short command seems to take none, but the zombie's own CPU clock is exact.
#pragma once

#include <sys/types.h>

#include "base/units.hpp"

namespace haof::inline process {

/// What is known of a process at its end.
struct ExitTimes {
    Nanos own{};                     ///< by its CPU clock
    Nanos reported{};                ///< by wait4, with the children that it waited for
    Nanos elapsed{};                 ///< from its start to its end
    std::int64_t most_children = 0;  ///< it waited for no more than these
    Nanos jiffy{};
};

/// Returns the CPU time of the process and its children. It is exact unless the process had
/// children on a kernel that rounds. Then it is an upper bound, which is close unless they slept or
/// were preempted.
Nanos command_cpu_time(const ExitTimes& times);

struct Exit {
    int status = 0;  ///< as wait4 gives it
    Nanos cpu_time{};
};

/// Reaps the caller's child, which has ended and was started at `began`.
Exit reap_command(pid_t zombie, Instant began);

}  // namespace haof::process
