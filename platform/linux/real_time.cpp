#include "linux/real_time.hpp"

#include <unistd.h>

#include <algorithm>

#include "posix/failure.hpp"
#include "posix/scheduling.hpp"
#include "posix/small_file.hpp"

namespace haof {
namespace {

constexpr std::string_view cpu_cgroups = "/sys/fs/cgroup/cpu";

/// Under cgroup v1, the only one with real-time budgets.
std::optional<std::string> own_cpu_cgroup() {
    const std::string table = read_small_file("/proc/self/cgroup").value_or("");
    for (const std::string_view line : words_of(table, "\n")) {
        const std::vector<std::string_view> fields = words_of(line, ":");
        if (fields.size() == 3 && std::ranges::count(words_of(fields[1], ","), "cpu") > 0) {
            return std::string{cpu_cgroups}.append(fields[2]);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<RtThrottle> rt_throttle() {
    using std::chrono::microseconds;
    const std::int64_t runtime = read_integer(rt_runtime_file).value_or(-1);
    const std::int64_t period = read_integer("/proc/sys/kernel/sched_rt_period_us").value_or(0);
    if (runtime < 0 || runtime >= period) {
        return std::nullopt;
    }
    return RtThrottle{microseconds{runtime}, microseconds{period}};
}

bool lacks_rt_budget() {
    const std::optional<std::string> group = own_cpu_cgroup();
    return group && read_integer(*group + "/cpu.rt_runtime_us") == 0;
}

std::optional<Obstacle> real_time_obstacle() {
    const int error = real_time_error();
    if (error == 0) {
        return std::nullopt;
    }
    if (lacks_rt_budget()) {
        return Obstacle{"this process is in a cpu cgroup whose cpu.rt_runtime_us is 0",
                        "give that group a budget, or set kernel.sched_rt_runtime_us = -1"};
    }
    return Obstacle{
        "the kernel refuses SCHED_FIFO (" + error_text(error) + ")",
        ::geteuid() == 0 ? "grant CAP_SYS_NICE, or raise RLIMIT_RTPRIO to 91" : "run as root"};
}

int leave_cpu_cgroup() {
    return write_small_file(std::string{cpu_cgroups} + "/cgroup.procs", std::to_string(::getpid()));
}

}  // namespace haof
