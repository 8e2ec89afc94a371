#include "schedule/dispatch_table.hpp"

#include <algorithm>

#include "model/usage.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline schedule {
namespace {

std::optional<Demand> possible_pause(const System& system, const Plan& plan, CoreIndex core) {
    return system.rt_throttle
               ? throttling_pause(reservations(system, plan, core), *system.rt_throttle)
               : std::nullopt;
}

}  // namespace

bool same_cores(const Placement& a, const Placement& b) {
    return a.mode == b.mode &&
           std::ranges::equal(a.slots, b.slots, {}, &RunSlot::core, &RunSlot::core);
}

DispatchTable make_dispatch_table(const System& system, const Plan& plan) {
    DispatchTable table{.max_utilization = system.max_utilization,
                        .rt_throttle = system.rt_throttle};
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const RedundancyMode mode = plan.tasks[i].mode;
        Placement& placement = table.tasks.emplace_back(
            Placement{.mode = mode,
                      .require_agreement = system.tasks[i].require_agreement,
                      .process_age_limit = process_age_limit(system.tasks[i], mode)});
        for (const Copy copy : plan.tasks[i].copies) {
            const Task& task = system.tasks[i];
            placement.slots.push_back(
                {copy.core, copy.step,
                 std::chrono::round<Nanos>(worst_run_time(system, task, copy)),
                 run_budget(system, task, copy)});
        }
    }
    const std::vector<Usage> usage = planned_usage(system, plan);
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        table.cores.push_back({usage[core].idle_step, possible_pause(system, plan, core)});
    }
    return table;
}

DispatchTable empty_dispatch_table(const System& system) {
    return {.tasks = ByTaskId<Placement>(system.tasks.size(), {.absent = true}),
            .cores = std::vector<CoreSetting>(system.cores.size())};
}

std::vector<CoreIndex> frequency_domains(const System& system) {
    std::vector<CoreIndex> domains;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const auto first =
            std::ranges::find(system.cores, system.cores[core].cluster, &Core::cluster);
        domains.push_back(cluster_of(system, core).shared_frequency ? first - system.cores.begin()
                                                                    : core);
    }
    return domains;
}

std::size_t jobs_in_flight(const Task& task) {
    return (task.deadline - Nanos{1}) / task.period + 1;
}

}  // namespace haof::schedule
