#include "policy/baselines/voltage_space.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "policy/common/decision_text.hpp"
#include "policy/common/decisions.hpp"
#include "policy/common/initial_plan.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

Kelvin hottest_or_limit(const System& system, const MttfEstimate& estimate) {
    return std::max(estimate.hottest(), system.max_temperature);
}

}  // namespace

bool is_preferable(const System& system, const MttfEstimate& one, const MttfEstimate& other) {
    const Kelvin heat = hottest_or_limit(system, one);
    const Kelvin other_heat = hottest_or_limit(system, other);
    return heat == other_heat ? outlasts(one, other) : heat < other_heat;
}

VoltageSpace::VoltageSpace(const System& system, InitialAssignment initial)
    : system_(&system),
      start_(initial_builder(system, initial).proposal()),
      has_spread_copies_(std::ranges::any_of(
          start_.plan.tasks, [](const Assignment& each) { return group_count(each.mode) > 1; })) {
    std::size_t steps = 1;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        std::vector<CoreIndex> cores = frequency_domain(system, core);
        if (cores.front() == core && !groups_in_domain(system, start_.plan, core).empty()) {
            domains_.push_back({std::move(cores), usable_steps(system, core)});
            steps = std::max(steps, domains_.back().usable.highest + 1);
        }
    }
    for (StepIndex step = 0; step < steps; ++step) {
        add_level(step);
    }
}

// A domain's deadlines and load depend on its own step alone, and so do its failures unless a task
// has copies elsewhere.
void VoltageSpace::add_level(StepIndex step) {
    Voltages voltages;
    for (const VoltageDomain& domain : domains_) {
        voltages.push_back(std::clamp(step, domain.usable.lowest, domain.usable.highest));
    }
    const Plan level = plan(voltages);
    levels_.push_back({planned_usage(*system_, level), transient_mttfs(*system_, level)});
    const auto feasible = [&](CoreIndex core) { return core_feasible(*system_, level, core); };
    for (std::size_t i = 0; i < domains_.size(); ++i) {
        if (voltages[i] == step && std::ranges::all_of(domains_[i].cores, feasible)) {
            domains_[i].feasible_steps.push_back(step);
        }
    }
}

bool VoltageSpace::has_choice() const {
    const auto has_no_step = [](const VoltageDomain& domain) {
        return domain.feasible_steps.empty();
    };
    return !domains_.empty() && std::ranges::none_of(domains_, has_no_step);
}

Plan VoltageSpace::plan(const Voltages& voltages) const {
    std::vector<StepIndex> step_of_core(system_->cores.size());
    for (std::size_t i = 0; i < domains_.size(); ++i) {
        for (const CoreIndex core : domains_[i].cores) {
            step_of_core[core] = voltages[i];
        }
    }
    Plan retuned = start_.plan;
    for (Assignment& assignment : retuned.tasks) {
        for (Copy& copy : assignment.copies) {
            copy.step = step_of_core[copy.core];
        }
    }
    return retuned;
}

MttfEstimate VoltageSpace::estimate(const Voltages& voltages) const {
    if (has_spread_copies_) {
        return evaluate(*system_, plan(voltages));
    }
    Level mixed = levels_.front();
    for (std::size_t i = 0; i < domains_.size(); ++i) {
        for (const CoreIndex core : domains_[i].cores) {
            mixed.usage[core] = levels_[voltages[i]].usage[core];
            mixed.transient[core] = levels_[voltages[i]].transient[core];
        }
    }
    return evaluate_usage(*system_, mixed.usage, mixed.transient);
}

Voltages VoltageSpace::cooled(Voltages voltages) const {
    for (Kelvin heat = estimate(voltages).hottest(); heat > system_->max_temperature;) {
        Voltages coolest = voltages;
        for (std::size_t i = 0; i < domains_.size(); ++i) {
            const std::vector<StepIndex>& feasible_steps = domains_[i].feasible_steps;
            if (const auto now = std::ranges::find(feasible_steps, voltages[i]);
                now != feasible_steps.begin()) {
                Voltages lower = voltages;
                lower[i] = now[-1];
                if (const Kelvin then = estimate(lower).hottest(); then < heat) {
                    heat = then;
                    coolest = std::move(lower);
                }
            }
        }
        if (coolest == voltages) {
            break;
        }
        voltages = std::move(coolest);
    }
    return voltages;
}

Proposal VoltageSpace::proposal(const Voltages& voltages, std::string_view why) const {
    const System& system = *system_;
    Proposal chosen{plan(voltages), start_.decisions};
    const MttfEstimate before = evaluate(system, start_.plan);
    const MttfEstimate after = evaluate(system, chosen.plan);
    if (after.hottest() > hottest_or_limit(system, before)) {
        return start_;
    }
    for (std::size_t i = 0; i < domains_.size(); ++i) {
        const CoreIndex core = domains_[i].cores.front();
        if (const auto edit = set_to(system, start_.plan, {core}, voltages[i])) {
            chosen.decisions.push_back(
                {edit->kind, "", system.cores[core].cpu,
                 fmt::format("{}, which is {:g} V, because {}; with every voltage set, the "
                             "system's MTTF goes from {} to {}.",
                             what_was_done(system, start_.plan, *edit),
                             cluster(domains_[i]).steps[voltages[i]].volts, why,
                             readable(before.mttf), readable(after.mttf)),
                 mttf_change(before, after, core)});
        }
    }
    return chosen;
}

}  // namespace haof::policy
