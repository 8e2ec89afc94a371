#include "board/linux/real_time.hpp"

#include <unistd.h>

#include <algorithm>

#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view cpu_cgroups = "sys/fs/cgroup/cpu";

/// Returns a negative number if throttling is switched off.
std::int64_t rt_runtime_us(const fs::path& root) {
    return read_integer(root / fs::path{rt_runtime_file}.relative_path()).value_or(-1);
}

/// Returns the process's cpu cgroup under version 1, the only one that shows real-time budgets.
std::optional<fs::path> own_cpu_cgroup(const fs::path& root) {
    const std::string table = read_small_file(root / "proc/self/cgroup").value_or("");
    for (const std::string_view line : words_of(table, "\n")) {
        const std::vector<std::string_view> fields = words_of(line, ":");
        if (fields.size() >= 3 && std::ranges::count(words_of(fields[1], ","), "cpu") > 0) {
            return root / cpu_cgroups / line.substr(line.find('/') + 1);
        }
    }
    return std::nullopt;
}

std::optional<RtThrottle> throttle_in(const fs::path& folder, const std::string& prefix) {
    using std::chrono::microseconds;
    const std::int64_t runtime = read_integer(folder / (prefix + "rt_runtime_us")).value_or(-1);
    const std::int64_t period = read_integer(folder / (prefix + "rt_period_us")).value_or(0);
    if (runtime <= 0 || runtime >= period) {
        return std::nullopt;
    }
    return RtThrottle{microseconds{runtime}, microseconds{period}};
}

}  // namespace

// A group's budget is at most the machine's, and stays as it is when the machine's is raised.
std::optional<RtThrottle> rt_throttle(const fs::path& root) {
    if (rt_runtime_us(root) < 0) {
        return std::nullopt;
    }
    const std::optional<fs::path> group = own_cpu_cgroup(root);
    const std::optional<RtThrottle> own = group ? throttle_in(*group, "cpu.") : std::nullopt;
    return own ? own : throttle_in(root / "proc/sys/kernel", "sched_");
}

// Budgets count only while throttling is on.
bool lacks_rt_budget(const fs::path& root) {
    const std::optional<fs::path> group = own_cpu_cgroup(root);
    return group && read_integer(*group / "cpu.rt_runtime_us") == 0 && rt_runtime_us(root) >= 0;
}

// If any group above the process has the controller, so has the topmost.
bool in_unified_cpu_cgroup(const fs::path& root) {
    const std::string table = read_small_file(root / "proc/self/cgroup").value_or("");
    for (const std::string_view line : words_of(table, "\n")) {
        const std::vector<std::string_view> path = words_of(line, "/");
        if (path.size() > 1 && path[0] == "0::") {
            const std::string controllers =
                read_small_file(root / "sys/fs/cgroup" / path[1] / "cgroup.controllers")
                    .value_or("");
            return std::ranges::count(words_of(controllers), "cpu") > 0;
        }
    }
    return false;
}

std::optional<RealTimeProblem> real_time_problem() {
    const int error = real_time_error();
    if (error == 0) {
        return std::nullopt;
    }
    if (lacks_rt_budget()) {
        return RealTimeProblem{"this process is in a cpu cgroup whose cpu.rt_runtime_us is 0",
                               "give that group a budget, or set kernel.sched_rt_runtime_us = -1"};
    }
    std::string remedy = "run as root";
    if (::geteuid() == 0) {
        remedy = "grant CAP_SYS_NICE, or raise RLIMIT_RTPRIO to 91";
        if (in_unified_cpu_cgroup() && rt_runtime_us("/") >= 0) {
            remedy +=
                "; if the kernel has CONFIG_RT_GROUP_SCHED, set kernel.sched_rt_runtime_us = -1";
        }
    }
    return RealTimeProblem{"the kernel refuses SCHED_FIFO (" + error_text(error) + ")", remedy};
}

int leave_cpu_cgroup(const fs::path& root) {
    return write_small_file(root / cpu_cgroups / "cgroup.procs", std::to_string(::getpid()));
}

}  // namespace haof::board
