#include "process/process_tree.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <set>

#include "posix/scheduling.hpp"
#include "posix/sysfs_io.hpp"
#include "process/worker_cgroup.hpp"

namespace haof::inline process {
namespace {

/// A process that forks on another CPU can outrun one pass, but not many.
constexpr int most_kill_passes = 50;

void add_listed(const std::filesystem::path& list, std::vector<ProcessStatus>& processes) {
    const std::string text = read_small_file(list).value_or("");
    for (const std::string_view word : words_of(text, " \n")) {
        if (const auto pid = integer_in(word); pid && *pid != ::getpid()) {
            processes.push_back(status_of(static_cast<pid_t>(*pid)));
        }
    }
}

std::string children_file(pid_t process, pid_t thread) {
    return fmt::format("/proc/{}/task/{}/children", process, thread);
}

std::vector<ProcessStatus> walk_children_files() {
    std::vector<ProcessStatus> found;
    add_listed(children_file(::getpid(), ::getpid()), found);
    for (std::size_t i = 0; i < found.size(); ++i) {
        const ProcessStatus parent = found[i];
        for (const pid_t thread : parent.threads) {
            add_listed(children_file(parent.pid, thread), found);
        }
    }
    return found;
}

/// The processes for which `is_root` holds are `own`, and so are their descendants.
ProcessSplit split(std::vector<ProcessStatus> processes,
                   const std::function<bool(const ProcessStatus&)>& is_root) {
    ProcessSplit parts{.others = std::move(processes)};
    std::set<pid_t> members;
    const auto joins = [&](const ProcessStatus& process) {
        if (!is_root(process) && !members.contains(process.parent)) {
            return false;
        }
        members.insert(process.pid);
        parts.own.push_back(process);
        return true;
    };
    // A child can come before its parent in the list.
    while (std::erase_if(parts.others, joins) > 0) {
    }
    return parts;
}

std::vector<ProcessStatus> scan_proc() {
    std::vector<ProcessStatus> all;
    std::ranges::transform(numbered_entries("/proc"), std::back_inserter(all), status_of);
    return split(
               std::move(all),
               [self = ::getpid()](const ProcessStatus& process) { return process.parent == self; })
        .own;
}

}  // namespace

std::vector<ProcessStatus> descendants() {
    if (const std::optional<std::filesystem::path>& members = worker_cgroup_members()) {
        std::vector<ProcessStatus> found;
        add_listed(*members, found);
        return found;
    }
    return kernel_lists_children() ? walk_children_files() : scan_proc();
}

ProcessSplit split_descendants(pid_t leader) {
    return split(descendants(), [leader](const ProcessStatus& process) {
        return process.pid == leader || process.session == leader;
    });
}

void kill_descendants(const std::function<bool(const ProcessStatus& child)>& spared) {
    const auto is_spared = [&, self = ::getpid()](const ProcessStatus& process) {
        return process.parent == self && spared(process);
    };
    std::set<pid_t> killed;
    for (int pass = 0; pass < most_kill_passes; ++pass) {
        std::vector<ProcessStatus> doomed = split(descendants(), is_spared).others;
        std::erase_if(doomed, [&](const ProcessStatus& process) {
            return process.threads.empty() || !killed.insert(process.pid).second;
        });
        if (doomed.empty()) {
            return;
        }
        for (const ProcessStatus& process : doomed) {
            for (const pid_t thread : process.threads) {
                set_priority(thread, normal_priority);
            }
            ::kill(process.pid, SIGKILL);
        }
    }
}

}  // namespace haof::process
