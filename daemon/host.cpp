#include "host.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

#include "board/emulated_board.hpp"
#include "linux/linux_board.hpp"
#include "linux/real_time.hpp"
#include "posix/clock.hpp"
#include "posix/scheduling.hpp"
#include "process/run_overhead.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

/// A task needs descriptors for three workers, their results, an input and a queue of outputs.
constexpr rlim_t descriptors_per_task = 48;

Event emulation_notice(const System& system, const Board& board) {
    std::vector<std::string> places;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        places.push_back(fmt::format("cpu {} on {}", system.cores[core].cpu, board.host_cpu(core)));
    }
    return {Severity::info, "emulate",
            fmt::format("emulating {}, with {}; frequencies and temperatures are modelled",
                        system.profile.name, listed(places))};
}

Host emulated_host(const Options& options, const Config& config, std::vector<Cpu> cpus) {
    pin(this_thread, cpus.front());
    // The daemon's own CPU is the last to get a worker core.
    std::rotate(cpus.begin(), cpus.begin() + 1, cpus.end());
    Host host{std::make_unique<EmulatedBoard>(config.system, cpus, monotonic_now())};
    host.notices.push_back(emulation_notice(config.system, *host.board));
    const std::optional<Obstacle> obstacle = options.observe ? std::nullopt : real_time_obstacle();
    host.real_time = !obstacle;
    if (obstacle) {
        host.notices.push_back(
            {Severity::warning, "normal_priority",
             fmt::format("tasks run at normal priority, without real-time guarantees, as {}; {}",
                         obstacle->cause, obstacle->remedy)});
    }
    return host;
}

void secure_real_time(std::vector<Event>& notices) {
    if (real_time_error() != 0 && lacks_rt_budget() && leave_cpu_cgroup() == 0) {
        notices.push_back(
            {Severity::warning, "cgroup",
             "moved to the root cpu cgroup, as the service's own has no real-time budget"});
    }
    if (const std::optional<Obstacle> obstacle = real_time_obstacle()) {
        throw std::runtime_error{
            fmt::format("real-time priority: {}; {}", obstacle->cause, obstacle->remedy)};
    }
}

Host linux_host(const Options& options, const Config& config) {
    Host host{.real_time = !options.observe};
    if (const std::optional<Cpu> cpu = config.system.profile.housekeeping_cpu;
        cpu && pin(this_thread, *cpu) != 0) {
        host.notices.push_back(
            {Severity::warning, "housekeeping",
             fmt::format("the daemon cannot run on cpu {}, and shares the workers' cores", *cpu),
             cpu});
    }
    if (options.observe) {
        host.board = std::make_unique<ObservedBoard>(config.system);
    } else {
        secure_real_time(host.notices);
        host.board = std::make_unique<LinuxBoard>(config, measure_run_overhead);
    }
    return host;
}

}  // namespace

// Tasks inherit the limit, and some cannot cope with a high one, so it rises only at need.
void make_room_for_descriptors(std::size_t tasks) {
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur =
        std::clamp<rlim_t>(128 + tasks * descriptors_per_task, limit.rlim_cur, limit.rlim_max);
    ::setrlimit(RLIMIT_NOFILE, &limit);
}

Host prepare_host(const Options& options, const Config& config, std::vector<Cpu> own_cpus) {
    make_room_for_descriptors(config.system.tasks.size());
    return options.emulate ? emulated_host(options, config, std::move(own_cpus))
                           : linux_host(options, config);
}

}  // namespace haof
