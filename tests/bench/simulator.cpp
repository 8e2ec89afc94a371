// Measures the simulator's speed, and what it says of wear.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <queue>

#include "base/format.hpp"
#include "bench/benchmarks.hpp"
#include "bench/results.hpp"
#include "files/load.hpp"
#include "files/text_file.hpp"
#include "simulation/simulation.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

constexpr auto whole_year = std::chrono::duration_cast<Nanos>(year);

Config example(std::string_view policy) {
    Config config = load_config(HAOF_SOURCE_DIR "/examples/table2.toml", {});
    config.policy.name = policy;
    return config;
}

/// Runs the yardstick for speed, a simulator that only orders each job's release and its end.
void bare_event_queue(const System& system, Nanos duration) {
    using QueuedEvent = std::pair<Nanos, TaskIndex>;
    std::priority_queue<QueuedEvent, std::vector<QueuedEvent>, std::greater<>> queue;
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        queue.emplace(0s, task);
    }
    while (queue.top().first < duration) {
        const auto [time, task] = queue.top();
        queue.pop();
        queue.emplace(time + system.tasks[task].period / 2, task);
    }
    benchmark::DoNotOptimize(queue.top());
}

void fidelity(Targets& targets) {
    const Config config = example("haof+");
    const Scenario days{.duration = 48h};
    const std::string file = HAOF_SOURCE_DIR "/examples/daily.csv";
    const Scenario decade{.duration = 10 * whole_year,
                          .fidelity = Fidelity::fast_forward,
                          .ambient = parse_ambient_series(read_text_file(file), file)};
    const std::vector<Seconds> times =
        cpu_times({[&] { bare_event_queue(config.system, days.duration); },
                   [&] { simulate(config, days); }, [&] { simulate(config, decade); }},
                  3);
    const double jobs = jobs_within(config.system, days.duration);
    fmt::print("{:.0f} jobs take {}, {:.1f} times as long as in a bare event queue\n", jobs,
               readable(times[1]), times[1] / times[0]);
    targets.at_least("million jobs a second", jobs / times[1].count() / 1e6, 2);
    targets.at_most("seconds for ten years of a daily cycle", times[2].count(), 10);
}

void agreement(Targets& targets) {
    const Config config = example("haof+");
    const SimulationResult result = simulate(config, {.duration = whole_year,
                                                      .fidelity = Fidelity::fast_forward,
                                                      .control_mode = ControllerMode::keep_plan});
    double worst = 0;
    for (CoreIndex core = 0; core < result.wear.cores.size(); ++core) {
        const Seconds life = year / result.wear.cores[core].total();
        worst =
            std::max(worst, std::abs(life / result.first_estimate.cores[core].mttf_permanent - 1));
    }
    targets.at_most("percent between simulated wear and MTTF_P", 100 * worst, 1);
}

Seconds life(std::string_view policy, ControllerMode control_mode, double damage) {
    Config config = example(policy);
    config.system.ambient = Kelvin::from_celsius(70);
    config.system.cores[0].damage = damage;
    const Scenario scenario{.duration = 20 * whole_year,
                            .fidelity = Fidelity::fast_forward,
                            .control_mode = control_mode};
    return simulate(config, scenario).worn_out_after.value();
}

void uneven_damage(Targets& targets) {
    fmt::print("Years until a core is worn out\ndamage   ofa kept   haof   haof+ kept   haof+\n");
    std::vector<double> haof_gains;
    std::vector<double> plus_gains;
    for (const double damage : {0.2, 0.4, 0.6}) {
        const Seconds offline = life("ofa", ControllerMode::keep_plan, damage);
        const Seconds haof = life("haof", ControllerMode::schedule, damage);
        const Seconds first = life("haof+", ControllerMode::keep_plan, damage);
        const Seconds plus = life("haof+", ControllerMode::schedule, damage);
        fmt::print("{:6.1f} {:10.2f} {:6.2f} {:12.2f} {:7.2f}\n", damage, offline / year,
                   haof / year, first / year, plus / year);
        haof_gains.push_back(haof / offline);
        plus_gains.push_back(plus / offline);
    }
    targets.at_least("life under haof over the offline plan's", geometric_mean(haof_gains), 1.001);
    targets.at_least("life under haof+ over that offline plan's", geometric_mean(plus_gains),
                     1.001);
}

}  // namespace

void simulator(Targets& targets) {
    fidelity(targets);
    agreement(targets);
    uneven_damage(targets);
}

}  // namespace haof::bench
