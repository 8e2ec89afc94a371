// The TX2's kernels do not list a process's children. There each worker enters a cgroup of its own,
// which all that its task forks inherits, and reads the members from it. The cgroup limits nothing.
#pragma once

#include <filesystem>
#include <optional>

namespace haof::inline process {

/// Returns whether the kernel has /proc/PID/task/TID/children, in which case no cgroup is needed or
/// made.
bool kernel_lists_children();

/// Returns whether a worker would have to read all of /proc, as it has neither that file nor a
/// cgroup.
bool workers_must_scan_proc();

/// Moves the calling worker into a new cgroup, where the kernel needs and allows that. The
/// worker removes it again when it exits.
void enter_worker_cgroup();

/// Returns the file that lists the processes in the caller's cgroup, if it has entered one.
const std::optional<std::filesystem::path>& worker_cgroup_members();

/// Removes the cgroups that workers of this or an earlier daemon have left empty.
void remove_empty_worker_cgroups();

}  // namespace haof::process
