#include "policy/offline.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/prs.hpp"
#include "policy/ranking.hpp"
#include "policy/wording.hpp"

namespace haof {
namespace {

using Retune = std::optional<Change> (*)(const System&, const Plan&, Knob);

/// The paper's cores are independent. Ours may share a frequency or hold a copy of another's
/// task, so a core's gain is judged together with the cores that it would be taken from.
Draft::Better better_for(const Draft& draft, CoreIndex core) {
    std::vector<CoreIndex> concerned = frequency_domain(draft.system(), core);
    for (const Part part : parts_in_domain(draft.system(), draft.plan(), core)) {
        const CoreIndex owner = place_of(draft.plan(), {part.task, 0}).core;
        if (std::ranges::count(concerned, owner) == 0) {
            concerned.push_back(owner);
        }
    }
    return [concerned](const Outlook& one, const Outlook& other) {
        return outlasts_on(concerned, one, other);
    };
}

/// Retunes the core's targets a step at a time, coarse before fine, until none will go further.
void keep_retuning(Draft& draft, CoreIndex core, Retune retune_step, const Draft::Why& why,
                   const Draft::Better& only_if) {
    const auto step = [&](const Knob& knob) {
        return draft.take(retune_step(draft.system(), draft.plan(), knob), why, only_if);
    };
    std::vector<Knob> knobs = knobs_of(draft.system(), draft.plan(), core);
    while (step(knobs.front())) {
    }
    knobs.erase(knobs.begin());
    for (bool retuned_any = true; retuned_any;) {
        retuned_any = false;
        for (const Knob& knob : knobs) {
            retuned_any |= step(knob);
        }
    }
}

/// Handles scenario 1. Speed comes first, as it makes room for the replicas.
void full_replication_and_speedup(Draft& draft, CoreIndex core, const Draft::Why& why) {
    speed_up_all(draft, core, why);
    for (const Part part : parts_on(draft.plan(), core)) {
        if (replica_helps(draft.system(), draft.plan(), part.task, place_of(draft.plan(), part))) {
            draft.take(replicated(draft.system(), draft.plan(), part.task, core), why);
        }
    }
}

/// Handles scenario 3, by lowering frequencies for as long as that helps.
void dvfs_strategy(Draft& draft, CoreIndex core, const Draft::Why& why,
                   const Draft::Better& better) {
    keep_retuning(draft, core, one_step_down, why, better);
}

/// Handles scenario 4, by going to the lowest frequencies and raising them for as long as that
/// helps.
void lifetime_strategy(Draft& draft, CoreIndex core, const Draft::Why& why,
                       const Draft::Better& better) {
    BestSeen best{draft, better};
    const auto [lowest, highest] = usable_steps(draft.system(), core);
    for (const Knob& knob : knobs_of(draft.system(), draft.plan(), core)) {
        for (StepIndex step = lowest; step < highest; ++step) {
            std::optional<Change> change = set_to(draft.system(), draft.plan(), knob, step);
            if (!change || change->kind != DecisionKind::slow_down ||
                draft.take(std::move(change), why)) {
                break;
            }
        }
    }
    keep_retuning(
        draft, core, one_step_up,
        [&] { return why() + " and the lowest frequencies went too far"; }, better);
    best.look();
    best.restore();
}

std::string describe_case(const Draft& draft, CoreIndex core, Scenario limiting_case) {
    constexpr std::array limits{"soft errors far outweigh wear", "soft errors outweigh wear",
                                "wear outweighs soft errors", "wear far outweighs soft errors"};
    const int number = static_cast<int>(limiting_case);
    return fmt::format("{} on cpu {} (scenario {}, from {})", limits[number - 1],
                       draft.core(core).cpu, number, both_limits(draft.system(), draft.core(core)));
}

void improve_core(Draft& draft, CoreIndex core, double dominance) {
    const Scenario limiting_case = scenario_of(draft.system(), draft.core(core), dominance);
    const Draft::Why why = [text = describe_case(draft, core, limiting_case)] { return text; };
    switch (limiting_case) {
        case Scenario::soft_errors_dominate:
            return full_replication_and_speedup(draft, core, why);
        case Scenario::soft_errors_lead:
            return partial_replication_and_speedup(draft, core, why, better_for(draft, core));
        case Scenario::wear_leads:
            return dvfs_strategy(draft, core, why, better_for(draft, core));
        case Scenario::wear_dominates:
            return lifetime_strategy(draft, core, why, better_for(draft, core));
    }
}

}  // namespace

Scenario scenario_of(const System& system, const CoreOutlook& core, double dominance) {
    const Seconds transient = system.mttr_ratio * core.mttf_transient;
    if (transient < core.mttf_permanent) {
        return transient * dominance < core.mttf_permanent ? Scenario::soft_errors_dominate
                                                           : Scenario::soft_errors_lead;
    }
    return transient > core.mttf_permanent * dominance ? Scenario::wear_dominates
                                                       : Scenario::wear_leads;
}

void offline_stage(Draft& draft, double dominance) {
    for (CoreIndex core = 0; core < draft.system().cores.size(); ++core) {
        if (!parts_on(draft.plan(), core).empty()) {
            improve_core(draft, core, dominance);
        }
    }
}

void speed_up_all(Draft& draft, CoreIndex core, const Draft::Why& why) {
    for (const Knob& knob : knobs_of(draft.system(), draft.plan(), core)) {
        draft.take(at_full_speed(draft.system(), draft.plan(), knob), why);
    }
    keep_retuning(draft, core, one_step_up, why, {});
}

}  // namespace haof
