#include "process/worker_cgroup.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <thread>

#include "posix/sysfs_io.hpp"

namespace haof::inline process {
namespace {

constexpr std::string_view cgroup_prefix = "haof-worker-";

struct Hierarchy {
    std::string_view controllers;  ///< as /proc/self/cgroup has them, between its colons
    std::string_view mount;
};

/// systemd leaves the version 1 freezer alone, and unlike the cpu controller it needs no real-time
/// budget. A system without it has version 2.
constexpr std::array hierarchies{Hierarchy{":freezer:", "/sys/fs/cgroup/freezer"},
                                 Hierarchy{"::", "/sys/fs/cgroup"},
                                 Hierarchy{"::", "/sys/fs/cgroup/unified"}};

/// The caller's own cgroup in the first hierarchy where it may make others.
std::optional<std::filesystem::path> parent_cgroup() {
    const std::string memberships = read_small_file("/proc/self/cgroup").value_or("");
    for (const auto& [controllers, mount] : hierarchies) {
        for (const std::string_view line : words_of(memberships, "\n")) {
            const std::string_view rest = line.substr(std::min(line.find(':'), line.size()));
            if (!rest.starts_with(controllers)) {
                continue;
            }
            const std::filesystem::path folder =
                fmt::format("{}{}", mount, rest.substr(controllers.size()));
            if (::access((folder / "cgroup.procs").c_str(), W_OK) == 0) {
                return folder;
            }
        }
    }
    return std::nullopt;
}

/// The calling worker's cgroup, which it removes as it exits: its daemon may have been killed.
struct OwnCgroup {
    std::optional<std::filesystem::path> members;

    ~OwnCgroup() {
        if (!members) {
            return;
        }
        const std::filesystem::path folder = members->parent_path();
        write_small_file(folder.parent_path() / "cgroup.procs", std::to_string(::getpid()));
        // The task's processes have been killed, but may not have ended yet.
        for (int attempt = 0; attempt < 50 && ::rmdir(folder.c_str()) != 0 && errno == EBUSY;
             ++attempt) {
            std::this_thread::sleep_for(std::chrono::milliseconds{10});
        }
    }
};

std::optional<std::filesystem::path>& entered_cgroup() {
    static OwnCgroup own;
    return own.members;
}

}  // namespace

bool kernel_lists_children() {
    static const bool lists = ::access("/proc/thread-self/children", R_OK) == 0;
    return lists;
}

bool workers_must_scan_proc() {
    return !kernel_lists_children() && !parent_cgroup();
}

void enter_worker_cgroup() {
    const auto parent = kernel_lists_children() ? std::nullopt : parent_cgroup();
    if (!parent) {
        return;
    }
    const std::filesystem::path folder = *parent / fmt::format("{}{}", cgroup_prefix, ::getpid());
    // A daemon may remove the folder for being empty just before the worker enters it.
    for (int attempt = 0; attempt < 3 && !entered_cgroup(); ++attempt) {
        ::mkdir(folder.c_str(), 0755);
        if (write_small_file(folder / "cgroup.procs", std::to_string(::getpid())) == 0) {
            entered_cgroup() = folder / "cgroup.procs";
        }
    }
}

const std::optional<std::filesystem::path>& worker_cgroup_members() {
    return entered_cgroup();
}

// The kernel refuses to remove a cgroup that has members.
void remove_empty_worker_cgroups() {
    if (const auto parent = kernel_lists_children() ? std::nullopt : parent_cgroup()) {
        for (const std::filesystem::path& folder : entries_of(*parent, cgroup_prefix)) {
            ::rmdir(folder.c_str());
        }
    }
}

}  // namespace haof::process
