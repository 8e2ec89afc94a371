// Sets real-time priorities, pins threads to CPUs and locks memory. The priorities of the daemon's
// threads are defined here.
#pragma once

#include <sys/types.h>

#include <vector>

#include "base/units.hpp"

namespace haof::inline posix {

/// All but the first are SCHED_FIFO priorities. Tasks and their workers use those below
/// input_priority.
inline constexpr int normal_priority = 0;
inline constexpr int input_priority = 89;
inline constexpr int dispatch_priority = 90;
/// This is above dispatch, so that a clock has risen by the time that the run which needs it
/// starts.
inline constexpr int frequency_priority = 91;

inline constexpr pid_t this_thread = 0;

/// These two return 0 or an errno, and are safe between clone and exec.
int set_priority(pid_t thread, int priority);
int pin(pid_t thread, Cpu cpu);

/// Returns the CPUs in the calling thread's affinity mask.
std::vector<Cpu> allowed_cpus();

/// Returns 0 if this process can use the priorities above, and otherwise an errno. It leaves the
/// calling thread at normal priority.
int real_time_error();

/// Keeps the process out of swap if the limits allow all of it, and returns whether it did. Call it
/// before starting threads: later mappings are locked page by page as they are used.
bool lock_memory();

}  // namespace haof::posix
