#include "policy/haof/offline_stage.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/common/decision_text.hpp"
#include "policy/common/ranking.hpp"
#include "policy/haof/partial_replication_and_speedup.hpp"

namespace haof::inline policy {
namespace {

using Retune = std::optional<PlanEdit> (*)(const System&, const Plan&, FrequencyTarget);

/// The paper's cores are independent. Ours may share a frequency or hold a copy of another's
/// task, so a core's gain is judged together with the cores that it would be taken from.
PlanBuilder::Better better_for(const PlanBuilder& builder, CoreIndex core) {
    std::vector<CoreIndex> concerned = frequency_domain(builder.system(), core);
    for (const CopyGroup group : groups_in_domain(builder.system(), builder.plan(), core)) {
        const CoreIndex owner = place_of(builder.plan(), {group.task, 0}).core;
        if (std::ranges::count(concerned, owner) == 0) {
            concerned.push_back(owner);
        }
    }
    return [concerned](const MttfEstimate& one, const MttfEstimate& other) {
        return outlasts_on(concerned, one, other);
    };
}

/// Retunes the core's targets a step at a time, coarse before fine, until none will go further.
void keep_retuning(PlanBuilder& builder, CoreIndex core, Retune retune_step,
                   const PlanBuilder::Reason& why, const PlanBuilder::Better& only_if) {
    const auto step = [&](const FrequencyTarget& target) {
        return builder.try_apply(retune_step(builder.system(), builder.plan(), target), why,
                                 only_if);
    };
    std::vector<FrequencyTarget> targets =
        frequency_targets_of(builder.system(), builder.plan(), core);
    while (step(targets.front())) {
    }
    targets.erase(targets.begin());
    for (bool retuned_any = true; retuned_any;) {
        retuned_any = false;
        for (const FrequencyTarget& target : targets) {
            retuned_any |= step(target);
        }
    }
}

/// Handles scenario 1. Speed comes first, as it makes room for the replicas.
void full_replication_and_speedup(PlanBuilder& builder, CoreIndex core,
                                  const PlanBuilder::Reason& why) {
    speed_up_all(builder, core, why);
    for (const CopyGroup group : groups_on(builder.plan(), core)) {
        if (replica_helps(builder.system(), builder.plan(), group.task,
                          place_of(builder.plan(), group))) {
            builder.try_apply(replicated(builder.system(), builder.plan(), group.task, core), why);
        }
    }
}

/// Handles scenario 3, by lowering frequencies for as long as that helps.
void dvfs_strategy(PlanBuilder& builder, CoreIndex core, const PlanBuilder::Reason& why,
                   const PlanBuilder::Better& better) {
    keep_retuning(builder, core, one_step_down, why, better);
}

/// Handles scenario 4, by going to the lowest frequencies and raising them for as long as that
/// helps.
void lifetime_strategy(PlanBuilder& builder, CoreIndex core, const PlanBuilder::Reason& why,
                       const PlanBuilder::Better& better) {
    BestSeen best{builder, better};
    const auto [lowest, highest] = usable_steps(builder.system(), core);
    for (const FrequencyTarget& target :
         frequency_targets_of(builder.system(), builder.plan(), core)) {
        for (StepIndex step = lowest; step < highest; ++step) {
            std::optional<PlanEdit> edit = set_to(builder.system(), builder.plan(), target, step);
            if (!edit || edit->kind != DecisionKind::slow_down ||
                builder.try_apply(std::move(edit), why)) {
                break;
            }
        }
    }
    keep_retuning(
        builder, core, one_step_up,
        [&] { return why() + " and the lowest frequencies went too far"; }, better);
    best.update();
    best.restore();
}

std::string describe_case(const PlanBuilder& builder, CoreIndex core, LimitingCase limiting_case) {
    constexpr std::array limits{"soft errors far outweigh wear", "soft errors outweigh wear",
                                "wear outweighs soft errors", "wear far outweighs soft errors"};
    const int number = static_cast<int>(limiting_case);
    return fmt::format("{} on cpu {} (scenario {}, from {})", limits[number - 1],
                       builder.core(core).cpu, number,
                       both_limits(builder.system(), builder.core(core)));
}

LimitingCase limiting_case_of(const System& system, const CoreEstimate& core, double dominance) {
    const Seconds transient = system.mttr_ratio * core.mttf_transient;
    if (transient < core.mttf_permanent) {
        return transient * dominance < core.mttf_permanent ? LimitingCase::soft_errors_dominate
                                                           : LimitingCase::soft_errors_lead;
    }
    return transient > core.mttf_permanent * dominance ? LimitingCase::wear_dominates
                                                       : LimitingCase::wear_leads;
}

void improve_core(PlanBuilder& builder, CoreIndex core, double dominance) {
    const LimitingCase limiting_case =
        limiting_case_of(builder.system(), builder.core(core), dominance);
    const PlanBuilder::Reason why = [text = describe_case(builder, core, limiting_case)] {
        return text;
    };
    switch (limiting_case) {
        case LimitingCase::soft_errors_dominate:
            return full_replication_and_speedup(builder, core, why);
        case LimitingCase::soft_errors_lead:
            return partial_replication_and_speedup(builder, core, why, better_for(builder, core));
        case LimitingCase::wear_leads:
            return dvfs_strategy(builder, core, why, better_for(builder, core));
        case LimitingCase::wear_dominates:
            return lifetime_strategy(builder, core, why, better_for(builder, core));
    }
}

}  // namespace

void offline_stage(PlanBuilder& builder, double dominance) {
    for (CoreIndex core = 0; core < builder.system().cores.size(); ++core) {
        if (!groups_on(builder.plan(), core).empty()) {
            improve_core(builder, core, dominance);
        }
    }
}

void speed_up_all(PlanBuilder& builder, CoreIndex core, const PlanBuilder::Reason& why) {
    for (const FrequencyTarget& target :
         frequency_targets_of(builder.system(), builder.plan(), core)) {
        builder.try_apply(at_full_speed(builder.system(), builder.plan(), target), why);
    }
    keep_retuning(builder, core, one_step_up, why, {});
}

}  // namespace haof::policy
