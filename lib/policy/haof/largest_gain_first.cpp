#include "policy/haof/largest_gain_first.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "model/soft_errors.hpp"
#include "model/thermal_formula.hpp"
#include "policy/common/decision_text.hpp"

namespace haof::inline policy {
namespace {

struct RankedGroup {
    CopyGroup group;
    double gain_per_s = 0;  ///< the fall in the weak core's rate of wear or of failed jobs
};

/// Implements line 4 of Algorithm 5. MTTF_P is a constant over the rate of wear, so ranking by
/// either gives the same order.
std::vector<RankedGroup> wear_gains(const PlanBuilder& builder, CoreIndex core) {
    const System& system = builder.system();
    const Cluster& cluster = cluster_of(system, core);
    const Usage usage = planned_usage(system, builder.plan())[core];
    const double kelvin_per_watt =
        steady_temperature({}, {1, cluster.core_kelvin_per_watt}, package_heat(system, 1)).value;
    std::vector<RankedGroup> candidates;
    for (const CopyGroup group : groups_on(builder.plan(), core)) {
        const Task& task = system.tasks[group.task];
        const RedundancyMode mode = builder.plan().tasks[group.task].mode;
        const Copy copy = place_of(builder.plan(), group);
        const double share =
            typical_run_time(system, task, copy) / task.period * copies_per_group(mode);
        Usage without = usage;
        without.busy_share[copy.step] -= share;
        const Kelvin cooler{builder.core(core).temperature.value -
                            kelvin_per_watt * share *
                                (cluster.steps[copy.step].busy_watts - cluster.idle_watts)};
        candidates.push_back(
            {group, builder.core(core).wear_per_s -
                        damage_rate(system.profile.wear, cluster, without, cooler).total_per_s()});
    }
    return candidates;
}

/// Lists the tasks whose failures count against the core, each with the fall in its failure rate.
/// `remaining_per_s` gives the rate that would be left after the edit.
template <typename Remaining>
std::vector<RankedGroup> failure_gains(const PlanBuilder& builder, CoreIndex core,
                                       Remaining remaining_per_s) {
    std::vector<RankedGroup> candidates;
    for (const CopyGroup group : groups_on(builder.plan(), core)) {
        const Task& task = builder.system().tasks[group.task];
        const Assignment& now = builder.plan().tasks[group.task];
        const double rate_per_s =
            group.copy == 0 ? failure_rate_per_s(builder.system(), task, now) : 0;
        if (const double gain = rate_per_s - remaining_per_s(task, now, rate_per_s); gain > 0) {
            candidates.push_back({group, gain});
        }
    }
    return candidates;
}

std::string why_rebalance(const PlanBuilder& builder, const CorePair& pair) {
    const CoreEstimate& strong = builder.core(pair.strong);
    return fmt::format("{} and cpu {} is stronger (MTTF = {})",
                       what_limits(builder.system(), builder.core(pair.weak)), strong.cpu,
                       readable(strong.mttf));
}

/// Runs the loop that Algorithms 5 and 6 have in common. One edit hardly changes what the others
/// would gain, so the candidates are ranked once.
template <typename Propose>
RebalanceResult largest_first(PlanBuilder& builder, const CorePair& pair,
                              std::vector<RankedGroup> candidates, Propose propose) {
    std::ranges::stable_sort(candidates, std::greater{}, &RankedGroup::gain_per_s);
    const PlanBuilder::Reason why = [&] { return why_rebalance(builder, pair); };
    RebalanceResult result = RebalanceResult::no_room;
    for (const RankedGroup& candidate : candidates) {
        if (builder.core(pair.weak).mttf >= builder.core(pair.strong).mttf) {
            break;
        }
        std::optional<PlanEdit> edit = propose(candidate.group);
        result = std::max(result, edit ? RebalanceResult::declined : RebalanceResult::no_room);
        if (builder.try_apply(std::move(edit), why, pair.only_if)) {
            result = RebalanceResult::applied;
            pair.on_edit();
        }
    }
    return result;
}

}  // namespace

RebalanceResult reassign_largest_first(PlanBuilder& builder, const CorePair& pair) {
    const auto none_remain = [](const Task&, const Assignment&, double) { return 0.0; };
    return largest_first(
        builder, pair,
        builder.core(pair.weak).limited_by_wear() ? wear_gains(builder, pair.weak)
                                                  : failure_gains(builder, pair.weak, none_remain),
        [&](CopyGroup group) {
            return moved(builder.system(), builder.plan(), group, pair.strong, pair.if_full);
        });
}

RebalanceResult replicate_largest_first(PlanBuilder& builder, const CorePair& pair) {
    const System& system = builder.system();
    const auto when_replicated = [&](const Task& task, const Assignment& now,
                                     double rate_per_s) {  // Lines 4 and 5
        if (!can_replicate(task, now)) {
            return rate_per_s;
        }
        const Copy first = now.copies.front();
        const Copy replica{pair.strong, arrival_step(system, builder.plan(), first, pair.strong)};
        return failure_rate_per_s(system, task, {RedundancyMode::duplicate, {first, replica}});
    };
    return largest_first(
        builder, pair, failure_gains(builder, pair.weak, when_replicated), [&](CopyGroup group) {
            return replicated(system, builder.plan(), group.task, pair.strong, pair.if_full);
        });
}

}  // namespace haof::policy
