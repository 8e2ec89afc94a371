#include "board_setup.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

#include "base/format.hpp"
#include "board/emulated_board.hpp"
#include "board/linux/linux_board.hpp"
#include "board/linux/real_time.hpp"
#include "executor/run_overhead.hpp"
#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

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

BoardSetup set_up_emulated(const Options& options, const Config& config, std::vector<Cpu> cpus) {
    pin(this_thread, cpus.front());
    // The daemon's own CPU is the last to get a worker core.
    std::rotate(cpus.begin(), cpus.begin() + 1, cpus.end());
    BoardSetup setup{std::make_unique<EmulatedBoard>(config.system, cpus, monotonic_now())};
    setup.notices.push_back(emulation_notice(config.system, *setup.board));
    const std::optional<RealTimeProblem> problem =
        options.observe ? std::nullopt : real_time_problem();
    setup.real_time = !problem;
    if (problem) {
        setup.notices.push_back(
            {Severity::warning, "normal_priority",
             fmt::format("tasks run at normal priority, without real-time guarantees, as {}; {}",
                         problem->cause, problem->remedy)});
    }
    return setup;
}

void secure_real_time(std::vector<Event>& notices) {
    if (real_time_error() != 0 && lacks_rt_budget() && leave_cpu_cgroup() == 0) {
        notices.push_back(
            {Severity::warning, "cgroup",
             "moved to the root cpu cgroup, as the service's own has no real-time budget"});
    }
    if (const std::optional<RealTimeProblem> problem = real_time_problem()) {
        throw std::runtime_error{
            fmt::format("real-time priority: {}; {}", problem->cause, problem->remedy)};
    }
}

BoardSetup set_up_linux(const Options& options, const Config& config) {
    BoardSetup setup{.real_time = !options.observe};
    if (const std::optional<Cpu> cpu = config.system.profile.housekeeping_cpu;
        cpu && pin(this_thread, *cpu) != 0) {
        setup.notices.push_back(
            {Severity::warning, "housekeeping",
             fmt::format("the daemon cannot run on cpu {}, and shares the workers' cores", *cpu),
             cpu});
    }
    if (options.observe) {
        setup.board = std::make_unique<ObservedBoard>(config.system);
    } else {
        secure_real_time(setup.notices);
        setup.board = std::make_unique<LinuxBoard>(config, measure_run_overhead);
    }
    return setup;
}

}  // namespace

// Tasks inherit the limit, and some cannot cope with a high one, so it rises only at need.
void raise_descriptor_limit(std::size_t tasks) {
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur =
        std::clamp<rlim_t>(128 + tasks * descriptors_per_task, limit.rlim_cur, limit.rlim_max);
    ::setrlimit(RLIMIT_NOFILE, &limit);
}

BoardSetup set_up_board(const Options& options, const Config& config, std::vector<Cpu> own_cpus) {
    raise_descriptor_limit(config.system.tasks.size());
    return options.emulate ? set_up_emulated(options, config, std::move(own_cpus))
                           : set_up_linux(options, config);
}

}  // namespace haof
