#include "policy/change.hpp"

#include <algorithm>

#include "schedule/feasibility.hpp"

namespace haof {
namespace {

template <typename NewStep>
std::optional<Change> retuned(const System& system, const Plan& plan, Knob knob, NewStep new_step) {
    const auto [lowest, highest] = usable_steps(system, knob.core);
    std::optional<Change> change;
    std::ptrdiff_t steps_gained = 0;
    for (const Part part :
         knob.part ? std::vector{*knob.part} : parts_in_domain(system, plan, knob.core)) {
        const auto [core, step] = place_of(plan, part);
        const StepIndex wanted = std::clamp<StepIndex>(new_step(step), lowest, highest);
        if (wanted == step) {
            continue;
        }
        if (!change) {
            change = {.core = knob.core, .part = knob.part, .plan = plan};
        }
        put(change->plan, part, {core, wanted});
        steps_gained += static_cast<std::ptrdiff_t>(wanted) - static_cast<std::ptrdiff_t>(step);
        change->kind = steps_gained > 0 ? DecisionKind::speed_up : DecisionKind::slow_down;
    }
    return change;
}

/// Speeds up the target's slowest groups until its core meets its deadlines. Returns false, and
/// leaves the plan alone, if even full speed is not enough.
bool speed_up_to_fit(const System& system, Plan& plan, Knob knob) {
    const std::optional<Change> fastest = at_full_speed(system, plan, knob);
    if (!fastest || !core_feasible(system, fastest->plan, knob.core)) {
        return false;
    }
    for (StepIndex least = 1;; ++least) {
        std::optional<Change> raised =
            retuned(system, plan, knob, [&](StepIndex step) { return std::max(step, least); });
        if (raised && core_feasible(system, raised->plan, knob.core)) {
            plan = std::move(raised->plan);
            return true;
        }
    }
}

/// Returns the edit if the core that its group has arrived on has room for it, or can be sped up to
/// make room.
std::optional<Change> if_it_fits(const System& system, Change change, IfFull if_full) {
    const CoreIndex core = place_of(change.plan, *change.part).core;
    if (!can_take_work(system, core)) {
        return std::nullopt;
    }
    if (core_feasible(system, change.plan, core)) {
        return change;
    }
    const Knob own = knob_of(system, change.plan, *change.part);
    if (if_full == IfFull::speed_up &&
        (speed_up_to_fit(system, change.plan, own) ||
         (own.part && speed_up_to_fit(system, change.plan, {core})))) {
        return change;
    }
    return std::nullopt;
}

}  // namespace

Knob knob_of(const System& system, const Plan& plan, Part part) {
    const CoreIndex core = place_of(plan, part).core;
    return shares_frequency(system, core) ? Knob{core} : Knob{core, part};
}

std::vector<Knob> knobs_of(const System& system, const Plan& plan, CoreIndex core) {
    std::vector<Knob> knobs{{core}};
    if (!shares_frequency(system, core)) {
        for (const Part part : parts_on(plan, core)) {
            knobs.push_back({core, part});
        }
    }
    return knobs;
}

std::optional<Change> set_to(const System& system, const Plan& plan, Knob knob, StepIndex step) {
    return retuned(system, plan, knob, [&](StepIndex) { return step; });
}

std::optional<Change> at_full_speed(const System& system, const Plan& plan, Knob knob) {
    return set_to(system, plan, knob, cluster_of(system, knob.core).top_step());
}

std::optional<Change> one_step_up(const System& system, const Plan& plan, Knob knob) {
    return retuned(system, plan, knob, [](StepIndex step) { return step + 1; });
}

std::optional<Change> one_step_down(const System& system, const Plan& plan, Knob knob) {
    return retuned(system, plan, knob, [](StepIndex step) { return step > 0 ? step - 1 : 0; });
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

std::optional<Change> moved(const System& system, const Plan& plan, Part part, CoreIndex to,
                            IfFull if_full) {
    const Copy from = place_of(plan, part);
    const bool joins_own_copy =
        std::ranges::count(plan.tasks[part.task].copies, to, &Copy::core) > 0;
    if (from.core == to || (joins_own_copy && system.tasks[part.task].forced_mode)) {
        return std::nullopt;
    }
    Change change{DecisionKind::reassign, from.core, part, plan};
    put(change.plan, part, {to, arrival_step(system, plan, from, to)});
    return if_it_fits(system, std::move(change), if_full);
}

std::optional<Change> replicated(const System& system, const Plan& plan, TaskIndex task,
                                 CoreIndex on, IfFull if_full) {
    if (!can_replicate(system.tasks[task], plan.tasks[task])) {
        return std::nullopt;
    }
    const Copy first = plan.tasks[task].copies.front();
    Change change{DecisionKind::replicate, first.core, Part{task, 1}, plan};
    change.plan.tasks[task] = {Mode::duplicate,
                               {first, {on, arrival_step(system, plan, first, on)}}};
    return if_it_fits(system, std::move(change), if_full);
}

}  // namespace haof
