#include "process/command_time.hpp"

#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <ctime>

#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"
#include "process/process_status.hpp"

namespace haof::inline process {
namespace {

Nanos span_of(const timeval& time) {
    return std::chrono::seconds{time.tv_sec} + std::chrono::microseconds{time.tv_usec};
}

Nanos jiffy_length() {
    timespec resolution{};
    ::clock_getres(CLOCK_MONOTONIC_COARSE, &resolution);
    return Nanos{std::max(resolution.tv_nsec, 1L)};
}

/// /proc/loadavg ends with the newest process id. Where the ids have wrapped around this gives 1.
std::int64_t processes_made_since(pid_t process) {
    const std::string text = read_small_file("/proc/loadavg").value_or("");
    const std::int64_t newest = integer_in(text.substr(text.rfind(' ') + 1)).value_or(0);
    return std::max<std::int64_t>(newest - process, 1);
}

}  // namespace

Nanos command_cpu_time(const ExitTimes& times) {
    const Nanos at_least = std::max(times.own, times.reported);
    if (times.most_children == 0 || times.reported % times.jiffy != Nanos::zero()) {
        return at_least;
    }
    // Each process has lost less than a jiffy to rounding, and they all shared one core.
    const Nanos at_most = at_least + (times.most_children + 1) * times.jiffy;
    return std::clamp(times.elapsed, at_least, at_most);
}

Exit reap_command(pid_t zombie, Instant began) {
    ExitTimes times{
        .own = own_cpu_time(zombie),
        .elapsed = monotonic_now() - began,
        .most_children = status_of(zombie).reaped_children ? processes_made_since(zombie) : 0,
        .jiffy = jiffy_length()};
    int status = 0;
    rusage usage{};
    ::wait4(zombie, &status, 0, &usage);
    times.reported = span_of(usage.ru_utime) + span_of(usage.ru_stime);
    return {status, command_cpu_time(times)};
}

}  // namespace haof::process
