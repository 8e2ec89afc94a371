// Measures what haof+ costs: a plan from scratch, an epoch with nothing to change, and the bound.

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <map>

#include "base/format.hpp"
#include "bench/benchmarks.hpp"
#include "bench/cases.hpp"
#include "bench/results.hpp"
#include "bench/synthetic.hpp"
#include "control/planning/planner.hpp"
#include "policy/bound/upper_bound.hpp"

namespace haof::bench {
namespace {

struct Costs {
    Seconds plan{};
    Seconds steady_epoch{};  ///< an epoch in which no MTTF has moved
    Seconds quick_search{};  ///< an epoch in which one has, but the search finds no gain
    double over_haof = 0;
};

constexpr std::string_view speed_row = "{:<34} {:>5} {:>5} {:>8} {:>8} {:>12} {:>8} {:>8} {:>7}\n";

Costs measure(const Case& each, int rounds) {
    const System& system = each.system;
    const Policy& policy = policy_named("haof+");
    const Plan running = plan_under(system, {});
    Planner planner{{.effort = 0.01}};
    planner.start(system, every_core(system));
    while (planner.improve(system)) {
    }
    const std::vector<Seconds> times =
        cpu_times({[&] { plan_under(system, {.name = "haof"}); }, [&] { plan_under(system, {}); },
                   [&] { planner.improve(system); }, [&] { policy.improve(system, running, {}); },
                   [&] { mttf_upper_bound(system); }},
                  rounds);
    const double gain = evaluate(system, running).mttf / mttf_under(system, {.name = "haof"});
    fmt::print(speed_row, each.name, system.tasks.size(), system.cores.size(), readable(times[0]),
               readable(times[1]), readable(times[2]), readable(times[3]), readable(times[4]),
               fmt::format("{:.3g}", gain));
    return {times[1], times[2], times[3], gain};
}

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace

void speed(Targets& targets) {
    fmt::print(speed_row, "case", "tasks", "cores", "haof", "haof+", "steady epoch", "look",
               "bound", "x haof");
    std::map<std::size_t, Seconds> slowest_by_tasks;
    Seconds slowest_quick_search{};
    for (const Case& each : stored_cases()) {
        const Costs costs = measure(each, each.system.tasks.size() <= 10 ? 12 : 3);
        Seconds& slowest = slowest_by_tasks[each.system.tasks.size()];
        slowest = std::max(slowest, costs.plan);
        slowest_quick_search =
            std::max(slowest_quick_search, costs.quick_search + costs.steady_epoch);
    }
    Rng rng{1};
    const Costs large = measure({"a8-64-load45", drawn_tasks_on_a8(rng, 64, 400, 0.45, {})}, 1);

    targets.at_most("seconds for 10 tasks", slowest_by_tasks.at(10).count(), 0.1);
    targets.at_most("seconds for 40 tasks", slowest_by_tasks.at(40).count(), 1);
    targets.at_most("seconds for 400 tasks", large.plan.count(), 10);
    targets.at_most("seconds for an epoch with a look, up to 40 tasks",
                    slowest_quick_search.count(), 0.001);
    targets.at_most("seconds for a steady epoch of 400 tasks", large.steady_epoch.count(), 0.001);
    targets.at_most("peak megabytes of this process", peak_megabytes(), 100);
    targets.at_least("MTTF over haof's for 400 tasks", large.over_haof, 1.01);
}

}  // namespace haof::bench
