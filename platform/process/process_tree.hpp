// Finds and kills the caller's descendants. The caller is a subreaper, so those that leave their
// session or lose their parent are still among them. For a worker the cost depends only on how many
// processes its task has.
#pragma once

#include <functional>

#include "process/process_status.hpp"

namespace haof::inline process {

/// Returns the processes that the caller's main thread has started, and their descendants.
std::vector<ProcessStatus> descendants();

struct ProcessSplit {
    std::vector<ProcessStatus> own;  ///< the leader, the rest of its session, and their descendants
    std::vector<ProcessStatus> others;
};

/// Divides the caller's descendants by whether they belong to its child `leader`.
ProcessSplit split_descendants(pid_t leader);

inline std::vector<ProcessStatus> process_tree_of(pid_t leader) {
    return split_descendants(leader).own;
}

/// Kills the caller's descendants, but for the children that are `spared` and theirs. They die
/// at normal priority, so that freeing their memory delays no task.
void kill_descendants(const std::function<bool(const ProcessStatus& child)>& spared);

}  // namespace haof::process
