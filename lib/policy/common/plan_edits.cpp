#include "policy/common/plan_edits.hpp"

#include <algorithm>

#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

template <typename NewStep>
std::optional<PlanEdit> retuned(const System& system, const Plan& plan, FrequencyTarget target,
                                NewStep new_step) {
    const auto [lowest, highest] = usable_steps(system, target.core);
    std::optional<PlanEdit> edit;
    std::ptrdiff_t steps_gained = 0;
    for (const CopyGroup group :
         target.group ? std::vector{*target.group} : groups_in_domain(system, plan, target.core)) {
        const auto [core, step] = place_of(plan, group);
        const StepIndex wanted = std::clamp<StepIndex>(new_step(step), lowest, highest);
        if (wanted == step) {
            continue;
        }
        if (!edit) {
            edit = {.core = target.core, .group = target.group, .plan = plan};
        }
        put(edit->plan, group, {core, wanted});
        steps_gained += static_cast<std::ptrdiff_t>(wanted) - static_cast<std::ptrdiff_t>(step);
        edit->kind = steps_gained > 0 ? DecisionKind::speed_up : DecisionKind::slow_down;
    }
    return edit;
}

/// Speeds up the target's slowest groups until its core meets its deadlines. Returns false, and
/// leaves the plan alone, if even full speed is not enough.
bool speed_up_to_fit(const System& system, Plan& plan, FrequencyTarget target) {
    const std::optional<PlanEdit> fastest = at_full_speed(system, plan, target);
    if (!fastest || !core_feasible(system, fastest->plan, target.core)) {
        return false;
    }
    for (StepIndex least = 1;; ++least) {
        std::optional<PlanEdit> raised =
            retuned(system, plan, target, [&](StepIndex step) { return std::max(step, least); });
        if (raised && core_feasible(system, raised->plan, target.core)) {
            plan = std::move(raised->plan);
            return true;
        }
    }
}

/// Returns the edit if the core that its group has arrived on has room for it, or can be sped up to
/// make room.
std::optional<PlanEdit> if_it_fits(const System& system, PlanEdit edit, IfFull if_full) {
    const CoreIndex core = place_of(edit.plan, *edit.group).core;
    if (!can_take_work(system, core)) {
        return std::nullopt;
    }
    if (core_feasible(system, edit.plan, core)) {
        return edit;
    }
    const FrequencyTarget own = frequency_target_of(system, edit.plan, *edit.group);
    if (if_full == IfFull::speed_up &&
        (speed_up_to_fit(system, edit.plan, own) ||
         (own.group && speed_up_to_fit(system, edit.plan, {core})))) {
        return edit;
    }
    return std::nullopt;
}

}  // namespace

FrequencyTarget frequency_target_of(const System& system, const Plan& plan, CopyGroup group) {
    const CoreIndex core = place_of(plan, group).core;
    return shares_frequency(system, core) ? FrequencyTarget{core} : FrequencyTarget{core, group};
}

std::vector<FrequencyTarget> frequency_targets_of(const System& system, const Plan& plan,
                                                  CoreIndex core) {
    std::vector<FrequencyTarget> targets{{core}};
    if (!shares_frequency(system, core)) {
        for (const CopyGroup group : groups_on(plan, core)) {
            targets.push_back({core, group});
        }
    }
    return targets;
}

std::optional<PlanEdit> set_to(const System& system, const Plan& plan, FrequencyTarget target,
                               StepIndex step) {
    return retuned(system, plan, target, [&](StepIndex) { return step; });
}

std::optional<PlanEdit> at_full_speed(const System& system, const Plan& plan,
                                      FrequencyTarget target) {
    return set_to(system, plan, target, cluster_of(system, target.core).top_step());
}

std::optional<PlanEdit> one_step_up(const System& system, const Plan& plan,
                                    FrequencyTarget target) {
    return retuned(system, plan, target, [](StepIndex step) { return step + 1; });
}

std::optional<PlanEdit> one_step_down(const System& system, const Plan& plan,
                                      FrequencyTarget target) {
    return retuned(system, plan, target, [](StepIndex step) { return step > 0 ? step - 1 : 0; });
}

StepIndex arrival_step(const System& system, const Plan& plan, Copy from, CoreIndex core) {
    if (shares_frequency(system, core)) {
        for (const Assignment& assignment : plan.tasks) {
            for (const Copy copy : assignment.copies) {
                if (system.cores[copy.core].cluster == system.cores[core].cluster) {
                    return copy.step;
                }
            }
        }
    }
    const double speed = relative_speed(cluster_of(system, from.core), from.step);
    auto [step, highest] = usable_steps(system, core);
    while (step < highest && relative_speed(cluster_of(system, core), step) < speed) {
        ++step;
    }
    return step;
}

std::optional<PlanEdit> moved(const System& system, const Plan& plan, CopyGroup group, CoreIndex to,
                              IfFull if_full) {
    const Copy from = place_of(plan, group);
    const bool joins_own_copy =
        std::ranges::count(plan.tasks[group.task].copies, to, &Copy::core) > 0;
    if (from.core == to || (joins_own_copy && system.tasks[group.task].forced_mode)) {
        return std::nullopt;
    }
    PlanEdit edit{DecisionKind::reassign, from.core, group, plan};
    put(edit.plan, group, {to, arrival_step(system, plan, from, to)});
    return if_it_fits(system, std::move(edit), if_full);
}

std::optional<PlanEdit> replicated(const System& system, const Plan& plan, TaskIndex task,
                                   CoreIndex on, IfFull if_full) {
    if (!can_replicate(system.tasks[task], plan.tasks[task])) {
        return std::nullopt;
    }
    const Copy first = plan.tasks[task].copies.front();
    PlanEdit edit{DecisionKind::replicate, first.core, CopyGroup{task, 1}, plan};
    edit.plan.tasks[task] = {RedundancyMode::duplicate,
                             {first, {on, arrival_step(system, plan, first, on)}}};
    return if_it_fits(system, std::move(edit), if_full);
}

}  // namespace haof::policy
