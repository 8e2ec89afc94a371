// What haof+ costs: a plan from nothing, an epoch with nothing to change, and the loss of a core.

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <map>

#include "bench/benchmarks.hpp"
#include "bench/cases.hpp"
#include "bench/results.hpp"
#include "bench/synthetic.hpp"
#include "policy/bound.hpp"
#include "text/format.hpp"

namespace haof::bench {
namespace {

struct Costs {
    Seconds plan{};
    Seconds idle_epoch{};
};

Costs measure(const Case& each, int rounds) {
    const System& system = each.system;
    const Policy& policy = policy_named("haof+");
    const Plan running = plan_under(system, {});
    const std::vector<Seconds> times =
        cpu_times({[&] { plan_under(system, {.name = "haof"}); }, [&] { plan_under(system, {}); },
                   [&] { policy.improve(system, running, {}); }, [&] { mttf_upper_bound(system); }},
                  rounds);
    const double gain = evaluate(system, running).mttf / mttf_under(system, {.name = "haof"});
    fmt::print("{:<36} {:>5} {:>5} {:>9} {:>9} {:>10} {:>9} {:>12.3g}\n", each.name,
               system.tasks.size(), system.cores.size(), readable(times[0]), readable(times[1]),
               readable(times[2]), readable(times[3]), gain);
    return {times[1], times[2]};
}

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

}  // namespace

void speed(Targets& targets) {
    fmt::print("{:<36} tasks cores {:>9} {:>9} idle epoch {:>9} MTTF / haof's\n", "case", "haof",
               "haof+", "bound");
    Draws draws{1};
    const Case large{"a8-64-load45", drawn_tasks_on_a8(draws, 64, 400, 0.45, {})};
    std::vector<Case> cases = stored_cases();
    cases.push_back(large);

    std::map<std::size_t, Seconds> slowest_by_tasks;
    Seconds slowest_epoch{};
    for (const Case& each : cases) {
        const std::size_t tasks = each.system.tasks.size();
        const Costs costs = measure(each, 3);
        slowest_by_tasks[tasks] = std::max(slowest_by_tasks[tasks], costs.plan);
        slowest_epoch = std::max(slowest_epoch, costs.idle_epoch);
    }
    targets.at_most("seconds for 10 tasks", slowest_by_tasks.at(10).count(), 0.1);
    targets.at_most("seconds for 40 tasks", slowest_by_tasks.at(40).count(), 1);
    targets.at_most("seconds for 400 tasks", slowest_by_tasks.at(400).count(), 10);
    targets.at_most("seconds for an idle epoch", slowest_epoch.count(), 0.001);
    targets.at_most("peak megabytes of this process", peak_megabytes(), 100);
    targets.at_least("MTTF over haof's for 400 tasks",
                     mttf_under(large.system, {}) / mttf_under(large.system, {.name = "haof"}),
                     1.01);
}

}  // namespace haof::bench
