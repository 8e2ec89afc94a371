#include "policy/initial.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "policy/cooling.hpp"
#include "policy/infeasible.hpp"
#include "policy/packing.hpp"
#include "policy/spread.hpp"
#include "schedule/feasibility.hpp"
#include "text/errors.hpp"

namespace haof {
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
    return failure_rate_per_s(system, task, {Mode::single, {copy}});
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
void slow_towards(const System& system, Plan& plan, std::span<const Part> parts,
                  std::span<const CoreIndex> cores, StepIndex wanted) {
    const StepIndex working = place_of(plan, parts.front()).step;
    const auto feasible = [&](CoreIndex core) { return core_feasible(system, plan, core); };
    for (StepIndex step = std::min(wanted, working); step <= working; ++step) {
        for (const Part part : parts) {
            put(plan, part, {place_of(plan, part).core, step});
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
    const auto wanted = [&](Part part) {
        return preference.step(system, system.tasks[part.task], core, usable);
    };
    const std::vector<Part> parts = parts_in_domain(system, plan, core);
    if (parts.empty()) {
        return;
    }
    slow_towards(system, plan, parts, domain, wanted(std::ranges::max(parts, {}, wanted)));
    if (domain.size() == 1) {
        for (const Part& part : parts) {
            slow_towards(system, plan, {&part, 1}, domain, wanted(part));
        }
    }
}

Draft cooled_draft(const System& system, InitialAssignment assignment) {
    Draft draft{system, initial_plan(system, assignment)};
    cool(draft);
    return draft;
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

Draft initial_draft(const System& system, InitialAssignment assignment) {
    Draft draft = cooled_draft(system, assignment);
    // Cooling stops where no single step helps, so another start may end cooler.
    for (const InitialAssignment other : {InitialAssignment::ptfa, InitialAssignment::balanced}) {
        if (other != assignment && is_too_hot(draft) && has_feasible_plan(system)) {
            if (Draft alternative = cooled_draft(system, other);
                alternative.outlook().hottest() < draft.outlook().hottest() &&
                has_spread(alternative.plan(), forced_spread(system, draft.plan()))) {
                draft = std::move(alternative);
            }
        }
    }
    return draft;
}

}  // namespace haof
