// Finds out what the kernel allows real-time work: whether this process may use SCHED_FIFO, and how
// much of each second it gets before it is throttled.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "model/system.hpp"

namespace haof::inline board {

inline constexpr const char* rt_runtime_file = "/proc/sys/kernel/sched_rt_runtime_us";

/// Returns the throttling that applies to this process, or std::nullopt if it is lifted. `root`
/// stands for "/" in tests.
std::optional<RtThrottle> rt_throttle(const std::filesystem::path& root = "/");

struct RealTimeProblem {
    std::string cause;
    std::string remedy;
};

/// Returns whether this process is in a cpu cgroup that has no real-time budget. The kernel then
/// refuses SCHED_FIFO even to root, and systemd makes such groups as soon as any unit asks for a
/// CPU share.
bool lacks_rt_budget(const std::filesystem::path& root = "/");

/// Returns whether this process is in a cpu cgroup of version 2. Where the kernel has real-time
/// budgets, such a group has none, and no file says so.
bool in_unified_cpu_cgroup(const std::filesystem::path& root = "/");

/// Returns what keeps this process from real-time priority, or std::nullopt if it may have it.
std::optional<RealTimeProblem> real_time_problem();

/// Moves this process to the root cpu cgroup, which has the budget. Returns 0 or an errno.
/// Once is enough: the kernel does not let systemd move a real-time thread out again.
int leave_cpu_cgroup(const std::filesystem::path& root = "/");

}  // namespace haof::board
