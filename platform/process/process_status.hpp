// What the kernel says of one process, or of a known list of them.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::inline process {

/// The fields of /proc/PID/stat that a worker needs. A process that has gone has the defaults.
struct ProcessStatus {
    pid_t pid = 0;
    char state = 'X';
    pid_t parent = 0;
    pid_t session = 0;
    bool reaped_children = false;  ///< whether it has waited for any child
    Nanos children_cpu_time{};     ///< of the children that it has waited for, in whole ticks
    std::vector<pid_t> threads;
};

ProcessStatus status_of(pid_t process);

/// Returns the numbers among the names in a folder of /proc.
std::vector<pid_t> numbered_entries(const std::string& folder);

std::vector<pid_t> threads_of(pid_t process);

/// Returns the CPU time of the process's own threads, to the nanosecond. It also works for a
/// zombie.
Nanos own_cpu_time(pid_t process);

/// Returns the CPU time of the processes and of the children that they have waited for.
Nanos cpu_time(std::span<const ProcessStatus> processes);

/// Returns the threads that are running or waiting for a CPU.
std::vector<pid_t> running_threads(std::span<const ProcessStatus> processes);

/// Returns whether one of their threads is running, waiting for a CPU or waiting for the disk.
bool any_active(std::span<const ProcessStatus> processes);

/// Returns how long the process has had to wait for a CPU, or zero if the kernel does not say.
Nanos time_kept_waiting(pid_t process);

}  // namespace haof::process
