#include "control/planning/planner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/format.hpp"
#include "control/planning/plan_notes.hpp"
#include "model/fault_rate.hpp"
#include "policy/common/hysteresis.hpp"
#include "policy/common/spread.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline control {
namespace {

/// Changes aim this far under max_celsius, so that a sensor's last digit cannot undo them.
constexpr double temperature_margin_kelvin = 1;

/// The least cooling that is worth a change of plan.
constexpr double useful_cooling_kelvin = 0.02;

/// The online stage only ever adds copies and never changes a frequency. Once conditions have moved
/// the MTTF by this factor, the offline stage is run again too.
constexpr double drift_factor = 1.1;
/// A plan that was made cool at the cost of soft errors shows no drift in MTTF when the heat goes.
constexpr double drift_kelvin = 2;

/// A change of this factor in the soft-error rate does not wait for the end of the epoch.
constexpr double jump_factor = 2;

/// A search is not repeated until some MTTF has moved by this share.
constexpr double noticeable_change = 0.005;

bool alike(Seconds a, Seconds b) {
    return a <= b * (1 + noticeable_change) && b <= a * (1 + noticeable_change);
}

bool alike(const MttfEstimate& a, const MttfEstimate& b) {
    return std::ranges::equal(a.cores, b.cores, [](const CoreEstimate& x, const CoreEstimate& y) {
        return alike(x.mttf_transient, y.mttf_transient) &&
               alike(x.mttf_permanent, y.mttf_permanent);
    });
}

bool rates_differ_by(double factor, const System& a, const System& b) {
    return differ_by(factor, a.soft_errors.present_rate_per_s(),
                     b.soft_errors.present_rate_per_s());
}

/// Says what has changed since the plan was made for `before`.
std::string what_moved(const System& before, const System& now) {
    if (!rates_differ_by(drift_factor, before, now)) {
        return "temperature, load or wear have moved";
    }
    const double from = top_fault_rate_per_s(before);
    const double to = top_fault_rate_per_s(now);
    return fmt::format("the soft-error rate has {} from {:.3g}/s to {:.3g}/s",
                       to > from ? "risen" : "fallen", from, to);
}

System with_margin(System system) {
    system.max_temperature.value -= temperature_margin_kelvin;
    return system;
}

bool same_limits(const System& a, const System& b) {
    return a.rt_throttle == b.rt_throttle &&
           std::ranges::equal(a.cores, b.cores, [](const Core& x, const Core& y) {
               return x.floor_step == y.floor_step && x.ceiling_step == y.ceiling_step;
           });
}

std::string service_change(const System& system, const std::vector<CoreIndex>& before,
                           const std::vector<CoreIndex>& after) {
    std::vector<std::string> changes;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const bool serves = std::ranges::binary_search(after, core);
        if (serves != std::ranges::binary_search(before, core)) {
            changes.push_back(fmt::format("cpu {} is {} service", system.cores[core].cpu,
                                          serves ? "back in" : "out of"));
        }
    }
    return listed(changes);
}

/// Returns whether jobs released under `plan` would lack their core or their speed.
bool cannot_run(const System& system, const Plan& plan, const std::vector<CoreIndex>& cores) {
    return std::ranges::any_of(plan.tasks, [&](const Assignment& assignment) {
        return std::ranges::any_of(assignment.copies, [&](Copy copy) {
            return !std::ranges::binary_search(cores, copy.core) ||
                   copy.step > system.cores[copy.core].ceiling_step;
        });
    });
}

void add_shed_tasks(PendingPlan& pending) {
    for (const PlannedTask& task : pending.record.tasks) {
        if (task.copies.empty()) {
            pending.decisions.push_back(
                {.severity = Severity::error,
                 .kind = "shed",
                 .message = fmt::format("'{}' does not fit the cores and frequencies that the "
                                        "board allows now, and is shed until it does",
                                        task.name),
                 .task = task.name});
        }
    }
}

/// Says which forced copies share a core in `after`, unless they did so just as much in `before`.
void add_shared_cores(PendingPlan& pending, const System& system, const Plan& before,
                      const Plan& after) {
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        if (distinct_cores(before.tasks[i]) == distinct_cores(after.tasks[i])) {
            continue;
        }
        if (std::optional<Event> note =
                shared_core_note(system, system.tasks[i], after.tasks[i], PlanOrigin::policy)) {
            pending.decisions.push_back(std::move(*note));
        }
    }
}

/// Translates `plan`, which is for `before`, to the tasks of `system`. New and changed tasks get no
/// copies.
Plan carried_over(const Plan& plan, const System& before, const System& system) {
    Plan carried;
    for (const Task& task : system.tasks) {
        const std::optional<TaskIndex> known = task_named(before, task.name);
        carried.tasks.push_back(known && before.tasks[*known] == task ? plan.tasks[*known]
                                                                      : Assignment{});
    }
    return carried;
}

}  // namespace

Planner::Planner(PolicyOptions options)
    : policy_(policy_named(options.name)), options_(std::move(options)) {}

PendingPlan Planner::start(const System& system, const std::vector<CoreIndex>& cores) {
    PendingPlan first =
        adopt(system, scored(system, plan_admitted(system, cores, options_)), "the daemon started");
    add_shed_tasks(first);
    add_shared_cores(first, system, {std::vector<Assignment>(system.tasks.size())},
                     active_.widen(plan_, system));
    planned_for_ = system;
    planned_mttf_ = first.record.mttf;
    return first;
}

PendingPlan Planner::replan_after_reload(const Planner& earlier, const System& before,
                                         const System& system,
                                         const std::vector<CoreIndex>& cores) {
    const std::string reason = "the configuration was reloaded";
    const ScoredPlan running{
        carried_over(earlier.active_.widen(earlier.plan_, before), before, system),
        earlier.estimate(before)};
    const bool same_policy = options_.name == earlier.options_.name &&
                             options_.extra_modes == earlier.options_.extra_modes;
    Candidate next = scored(
        system, same_policy ? replan_admitted(with_margin(system), cores, running.plan, options_)
                            : plan_admitted(with_margin(system), cores, options_));
    const ScoredPlan after{next.active.widen(next.proposal.plan, system), next.estimate};
    serial_ = earlier.serial_;
    PendingPlan pending = adopt(system, std::move(next), reason);
    pending.decisions = differences(system, running, after, reason);
    std::erase_if(pending.decisions, [](const Event& decision) {
        return decision.kind == "readmit" || decision.kind == "shed";
    });
    add_shed_tasks(pending);
    add_shared_cores(pending, system, running.plan, after.plan);
    planned_for_ = system;
    planned_mttf_ = after.estimate.mttf;
    return pending;
}

std::optional<PendingPlan> Planner::keep_valid(const System& system,
                                               const std::vector<CoreIndex>& cores,
                                               std::optional<CoreIndex> tested) {
    if (tested && only_toggles(*tested, cores) && same_limits(system, planned_for_)) {
        return toggle(system, cores, *tested);
    }
    if (!tested) {
        before_toggle_.reset();
    }
    std::optional<std::string> reason;
    if (cores != active_.cores) {
        reason = service_change(system, active_.cores, cores);
    } else if (!same_limits(system, planned_for_)) {
        reason = broken_rule(active_.part_of(system), plan_);
    }
    if (!reason) {
        return std::nullopt;
    }
    const bool urgent = cannot_run(system, active_.widen(plan_, system), cores);
    const AdmittedPlan* ready = fallback(system, cores);
    on_fallback_ = ready != nullptr;
    PendingPlan pending = on_fallback_ ? replace(system, scored(system, *ready),
                                                 *reason + ", and a plan was ready for that")
                                       : replace(system, replanned(system, cores), *reason);
    pending.update.urgency = urgent ? Urgency::at_once : Urgency::when_safe;
    return pending;
}

bool Planner::only_toggles(CoreIndex core, const std::vector<CoreIndex>& cores) const {
    std::vector<CoreIndex> changed;
    std::ranges::set_symmetric_difference(cores, active_.cores, std::back_inserter(changed));
    return changed == std::vector{core};
}

PendingPlan Planner::toggle(const System& system, const std::vector<CoreIndex>& cores,
                            CoreIndex tested) {
    const std::optional<AdmittedPlan> earlier =
        std::exchange(before_toggle_, AdmittedPlan{active_, {plan_}});
    const bool still_fits = earlier && earlier->active.cores == cores &&
                            !broken_rule(earlier->active.part_of(system), earlier->proposal.plan);
    const AdmittedPlan* ready = still_fits ? &*earlier : fallback(system, cores);
    return replace(system, ready != nullptr ? scored(system, *ready) : replanned(system, cores),
                   fmt::format("a crossover test {} cpu {}",
                               cores.size() > active_.cores.size() ? "returns to" : "leaves",
                               system.cores[tested].cpu));
}

std::optional<PendingPlan> Planner::improve(const System& system) {
    MttfEstimate running = estimate(system);
    if (searched_ && alike(*searched_, running) && same_limits(system, planned_for_) &&
        !rates_differ_by(drift_factor, system, planned_for_)) {
        return std::nullopt;
    }
    std::optional<PendingPlan> pending = search(system, running);
    if (!pending) {
        searched_ = std::move(running);
    }
    return pending;
}

bool Planner::rate_has_jumped(const System& system) const {
    return rates_differ_by(jump_factor, system, planned_for_);
}

void Planner::prepare_for_losses(const System& system) {
    if (policy_.replan != nullptr &&
        (fallbacks_.empty() || !same_limits(system, fallbacks_made_for_))) {
        fallbacks_ = fallback_plans(with_margin(system), active_.cores,
                                    active_.widen(plan_, system), options_);
        fallbacks_made_for_ = system;
    }
}

// Deadlines depend on the limits alone, so under the same limits an old fallback plan still meets
// them.
const AdmittedPlan* Planner::fallback(const System& system,
                                      const std::vector<CoreIndex>& cores) const {
    const auto ready = std::ranges::find_if(
        fallbacks_, [&](const AdmittedPlan& each) { return each.active.cores == cores; });
    return ready != fallbacks_.end() && same_limits(system, fallbacks_made_for_) ? &*ready
                                                                                 : nullptr;
}

std::optional<PendingPlan> Planner::search(const System& system, const MttfEstimate& running) {
    std::optional<Candidate> online;
    // A policy's replanning goes further than its online stage, from the same start.
    const bool replans = policy_.replan != nullptr && has_cause_to_reconsider(system, running);
    if (policy_.improve != nullptr && !active_.tasks.empty() && !replans) {
        const System part = active_.part_of(with_margin(system));
        Proposal proposal = policy_.improve(part, plan_, options_);
        MttfEstimate improved = evaluate(part, proposal.plan);
        online = Candidate{active_, std::move(proposal), std::move(improved)};
        if (!worth_it(system, *online, running.mttf)) {
            online.reset();
        }
    }
    if (auto pending = reconsider(system, running, online ? online->estimate.mttf : running.mttf)) {
        return pending;
    }
    if (!online) {
        return std::nullopt;
    }
    return adopt(system, std::move(*online), "the online stage found a longer life");
}

bool Planner::has_cause_to_reconsider(const System& system, const MttfEstimate& running) const {
    return on_fallback_ || running.hottest() > system.max_temperature ||
           !same_limits(system, planned_for_) ||
           rates_differ_by(drift_factor, system, planned_for_) ||
           std::abs(std::log(running.mttf / planned_mttf_)) > std::log(drift_factor) ||
           std::abs(system.ambient.value - planned_for_.ambient.value) > drift_kelvin;
}

std::optional<PendingPlan> Planner::reconsider(const System& system, const MttfEstimate& running,
                                               Seconds to_beat) {
    if (!has_cause_to_reconsider(system, running)) {
        return std::nullopt;
    }
    const bool too_hot = running.hottest() > system.max_temperature;
    const bool new_limits = !same_limits(system, planned_for_);
    const bool was_on_fallback = std::exchange(on_fallback_, false);
    const std::string moved = what_moved(planned_for_, system);
    planned_for_ = system;
    planned_mttf_ = running.mttf;
    Candidate fresh = replanned(system, active_.cores);
    if (new_limits && fresh.active != active_ && active_.tasks.size() < system.tasks.size()) {
        return replace(system, std::move(fresh), "the board's limits have changed");
    }
    if (fresh.active != active_) {
        return std::nullopt;
    }
    if (too_hot) {
        if (fresh.estimate.hottest().value > running.hottest().value - useful_cooling_kelvin) {
            return std::nullopt;
        }
        return replace(system, std::move(fresh),
                       fmt::format("the plan was heading for {}, over max_celsius = {:g}",
                                   readable(running.hottest()), system.max_temperature.celsius()));
    }
    const System part = active_.part_of(system);
    if (!has_spread(fresh.proposal.plan, forced_spread(part, plan_))) {
        return std::nullopt;
    }
    if (!has_spread(plan_, forced_spread(part, fresh.proposal.plan))) {
        return replace(system, std::move(fresh), "copies that shared a core now fit on more cores");
    }
    if (!worth_it(system, fresh, to_beat)) {
        return std::nullopt;
    }
    return replace(system, std::move(fresh),
                   new_limits        ? "the board's limits have changed"
                   : was_on_fallback ? "a full search found a longer life on the remaining cores"
                                     : moved + ", and a new plan lives longer");
}

MttfEstimate Planner::estimate(const System& system) const {
    return evaluate(active_.part_of(system), plan_);
}

Planner::Candidate Planner::scored(const System& system, AdmittedPlan admitted) {
    MttfEstimate estimate = evaluate(admitted.active.part_of(system), admitted.proposal.plan);
    return {std::move(admitted.active), std::move(admitted.proposal), std::move(estimate)};
}

Planner::Candidate Planner::replanned(const System& system,
                                      const std::vector<CoreIndex>& cores) const {
    return scored(system, replan_admitted(with_margin(system), cores, active_.widen(plan_, system),
                                          options_));
}

bool Planner::worth_it(const System& system, const Candidate& candidate, Seconds to_beat) const {
    return candidate.estimate.mttf > to_beat * (1 + options_.min_gain) &&
           worth_changing(active_.part_of(system), plan_, candidate.proposal.plan,
                          options_.min_gain);
}

PendingPlan Planner::replace(const System& system, Candidate candidate, const std::string& reason) {
    const ScoredPlan before{active_.widen(plan_, system), estimate(system)};
    const ScoredPlan after{candidate.active.widen(candidate.proposal.plan, system),
                           candidate.estimate};
    PendingPlan pending = adopt(system, std::move(candidate), reason);
    pending.decisions = differences(system, before, after, reason);
    add_shared_cores(pending, system, before.plan, after.plan);
    planned_for_ = system;
    planned_mttf_ = after.estimate.mttf;
    return pending;
}

PendingPlan Planner::adopt(const System& system, Candidate candidate, const std::string& reason) {
    searched_.reset();
    fallbacks_.clear();
    active_ = std::move(candidate.active);
    plan_ = std::move(candidate.proposal.plan);
    PendingPlan pending{.update = {++serial_, active_, plan_},
                        .record = {options_.name, reason, candidate.estimate.mttf,
                                   planned_tasks(system, active_.widen(plan_, system))}};
    for (const Decision& decision : candidate.proposal.decisions) {
        pending.decisions.push_back(event_of(decision));
    }
    return pending;
}

}  // namespace haof::control
