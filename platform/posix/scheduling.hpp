#pragma once

#include <sys/types.h>

#include <vector>

#include "model/units.hpp"

namespace haof {

/// SCHED_FIFO priorities. Those below are the tasks' and their workers'.
inline constexpr int normal_priority = 0;
inline constexpr int input_priority = 89;
inline constexpr int dispatch_priority = 90;
/// Above dispatch, so that a clock has risen by the time that the run which needs it starts.
inline constexpr int frequency_priority = 91;

inline constexpr pid_t this_thread = 0;

/// These two return 0 or an errno, and are safe between clone and exec.
int set_priority(pid_t thread, int priority);
int pin(pid_t thread, Cpu cpu);

/// The calling thread's affinity.
std::vector<Cpu> allowed_cpus();

/// Why this process cannot use the priorities above, as an errno, or 0 if it can.
int real_time_error();

/// Keeps the process out of swap, where the limits allow all of it. Call it before starting
/// threads: later mappings are locked page by page as they are used.
bool lock_memory();

}  // namespace haof
