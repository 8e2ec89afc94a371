#include "policy/common/initial_plan.hpp"

#include <algorithm>

#include "base/errors.hpp"
#include "model/soft_errors.hpp"
#include "policy/common/cooling.hpp"
#include "policy/common/infeasible.hpp"
#include "policy/common/packing.hpp"
#include "policy/common/spread.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

StepIndex highest_step(const System& /*system*/, const Task& /*task*/, CoreIndex /*core*/,
                       StepRange usable) {
    return usable.highest;
}

double added_watts(const System& system, const Task& task, Copy copy) {
    const Cluster& cluster = cluster_of(system, copy.core);
    return typical_run_time(system, task, copy) / task.period *
           (cluster.steps[copy.step].busy_watts - cluster.idle_watts);
}

/// Returns the step that adds the least power. That is not always the lowest, since a slow run
/// draws less but for longer.
StepIndex least_power_step(const System& system, const Task& task, CoreIndex core,
                           StepRange usable) {
    StepIndex best = usable.lowest;
    for (StepIndex step = best + 1; step <= usable.highest; ++step) {
        if (added_watts(system, task, {core, step}) < added_watts(system, task, {core, best})) {
            best = step;
        }
    }
    return best;
}

double faults_per_s(const System& system, const Task& task, Copy copy) {
    return failure_rate_per_s(system, task, {RedundancyMode::single, {copy}});
}

Preference preference_of(InitialAssignment assignment) {
    switch (assignment) {
        case InitialAssignment::ctfa:
            return {highest_step, least_utilised().cost};
        case InitialAssignment::ptfa:
            return {least_power_step, added_watts, false};
        case InitialAssignment::rtfa:
            return {highest_step, faults_per_s};
        case InitialAssignment::balanced:
            break;
    }
    return least_utilised();
}

/// Takes the groups, which start at a step that works, to the slowest step from `wanted` up at
/// which their cores meet every deadline.
void slow_towards(const System& system, Plan& plan, std::span<const CopyGroup> groups,
                  std::span<const CoreIndex> cores, StepIndex wanted) {
    const StepIndex working = place_of(plan, groups.front()).step;
    const auto feasible = [&](CoreIndex core) { return core_feasible(system, plan, core); };
    for (StepIndex step = std::min(wanted, working); step <= working; ++step) {
        for (const CopyGroup group : groups) {
            put(plan, group, {place_of(plan, group).core, step});
        }
        if (step == working || std::ranges::all_of(cores, feasible)) {
            return;
        }
    }
}

/// Slows the whole domain together before any single group, so that no one task takes all the
/// slack.
void choose_steps(const System& system, Plan& plan, std::span<const CoreIndex> domain,
                  Preference preference) {
    const CoreIndex core = domain.front();
    const StepRange usable = usable_steps(system, core);
    const auto wanted = [&](CopyGroup group) {
        return preference.step(system, system.tasks[group.task], core, usable);
    };
    const std::vector<CopyGroup> groups = groups_in_domain(system, plan, core);
    if (groups.empty()) {
        return;
    }
    slow_towards(system, plan, groups, domain, wanted(std::ranges::max(groups, {}, wanted)));
    if (domain.size() == 1) {
        for (const CopyGroup& group : groups) {
            slow_towards(system, plan, {&group, 1}, domain, wanted(group));
        }
    }
}

PlanBuilder cooled_builder(const System& system, InitialAssignment assignment) {
    PlanBuilder builder{system, initial_plan(system, assignment)};
    cool(builder);
    return builder;
}

}  // namespace

Plan initial_plan(const System& system, InitialAssignment assignment) {
    const Preference preference = preference_of(assignment);
    std::optional<Plan> plan = pack(system, preference);
    if (!plan) {
        throw Infeasible(why_infeasible(system));
    }
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (const auto domain = frequency_domain(system, core); domain.front() == core) {
            choose_steps(system, *plan, domain, preference);
        }
    }
    return *plan;
}

PlanBuilder initial_builder(const System& system, InitialAssignment assignment) {
    PlanBuilder builder = cooled_builder(system, assignment);
    // Cooling stops where no single step helps, so another start may end cooler.
    for (const InitialAssignment other : {InitialAssignment::ptfa, InitialAssignment::balanced}) {
        if (other != assignment && is_too_hot(builder) && has_feasible_plan(system)) {
            if (PlanBuilder alternative = cooled_builder(system, other);
                alternative.estimate().hottest() < builder.estimate().hottest() &&
                has_spread(alternative.plan(), forced_spread(system, builder.plan()))) {
                builder = std::move(alternative);
            }
        }
    }
    return builder;
}

}  // namespace haof::policy
