#include "policy/lmf.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/soft_errors.hpp"
#include "policy/wording.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

struct RankedGroup {
    Part part;
    double gain_per_s = 0;  ///< the fall in the weak core's rate of wear or of failed jobs
};

/// Implements line 4 of Algorithm 5. MTTF_P is a constant over the rate of wear, so ranking by
/// either gives the same order.
std::vector<RankedGroup> wear_gains(const Draft& draft, CoreIndex core) {
    const System& system = draft.system();
    const Cluster& cluster = cluster_of(system, core);
    const Usage usage = planned_usage(system, draft.plan())[core];
    const double kelvin_per_watt =
        system.profile.package.kelvin_per_watt + cluster.core_kelvin_per_watt;
    std::vector<RankedGroup> candidates;
    for (const Part part : parts_on(draft.plan(), core)) {
        const Task& task = system.tasks[part.task];
        const Mode mode = draft.plan().tasks[part.task].mode;
        const Copy copy = place_of(draft.plan(), part);
        const double share =
            typical_run_time(system, task, copy) / task.period * (mode == Mode::vote ? 2 : 1);
        Usage without = usage;
        without.busy_share[copy.step] -= share;
        const Kelvin cooler{draft.core(core).temperature.value -
                            kelvin_per_watt * share *
                                (cluster.steps[copy.step].busy_watts - cluster.idle_watts)};
        candidates.push_back(
            {part, draft.core(core).wear_per_s -
                       damage_rate(system.profile.wear, cluster, without, cooler).total_per_s()});
    }
    return candidates;
}

/// Lists the tasks whose failures count against the core, each with the fall in its failure rate.
/// `remaining_per_s` gives the rate that would be left after the edit.
template <typename Remaining>
std::vector<RankedGroup> failure_gains(const Draft& draft, CoreIndex core,
                                       Remaining remaining_per_s) {
    std::vector<RankedGroup> candidates;
    for (const Part part : parts_on(draft.plan(), core)) {
        const Task& task = draft.system().tasks[part.task];
        const Assignment& now = draft.plan().tasks[part.task];
        const double rate_per_s =
            part.copy == 0 ? failure_rate_per_s(draft.system(), task, now) : 0;
        if (const double gain = rate_per_s - remaining_per_s(task, now, rate_per_s); gain > 0) {
            candidates.push_back({part, gain});
        }
    }
    return candidates;
}

std::string why_rebalance(const Draft& draft, const Aid& pair) {
    const CoreOutlook& strong = draft.core(pair.strong);
    return fmt::format("{} and cpu {} is stronger (MTTF = {})",
                       what_limits(draft.system(), draft.core(pair.weak)), strong.cpu,
                       readable(strong.mttf));
}

/// Runs the loop that Algorithms 5 and 6 have in common. One edit hardly changes what the others
/// would gain, so the candidates are ranked once.
template <typename Propose>
AidResult largest_first(Draft& draft, const Aid& pair, std::vector<RankedGroup> candidates,
                        Propose propose) {
    std::ranges::stable_sort(candidates, std::greater{}, &RankedGroup::gain_per_s);
    const Draft::Why why = [&] { return why_rebalance(draft, pair); };
    AidResult result = AidResult::no_room;
    for (const RankedGroup& candidate : candidates) {
        if (draft.core(pair.weak).mttf >= draft.core(pair.strong).mttf) {
            break;
        }
        std::optional<Change> change = propose(candidate.part);
        result = std::max(result, change ? AidResult::declined : AidResult::no_room);
        if (draft.take(std::move(change), why, pair.only_if)) {
            result = AidResult::given;
            pair.stepped();
        }
    }
    return result;
}

}  // namespace

AidResult lmf_reassign(Draft& draft, const Aid& pair) {
    const auto none_remain = [](const Task&, const Assignment&, double) { return 0.0; };
    return largest_first(
        draft, pair,
        draft.core(pair.weak).limited_by_wear() ? wear_gains(draft, pair.weak)
                                                : failure_gains(draft, pair.weak, none_remain),
        [&](Part part) {
            return moved(draft.system(), draft.plan(), part, pair.strong, pair.if_full);
        });
}

AidResult lmf_replicate(Draft& draft, const Aid& pair) {
    const System& system = draft.system();
    const auto when_replicated = [&](const Task& task, const Assignment& now,
                                     double rate_per_s) {  // Lines 4 and 5
        if (!can_replicate(task, now)) {
            return rate_per_s;
        }
        const Copy first = now.copies.front();
        const Copy replica{pair.strong, arrival_step(system, draft.plan(), first, pair.strong)};
        return failure_rate_per_s(system, task, {Mode::duplicate, {first, replica}});
    };
    return largest_first(
        draft, pair, failure_gains(draft, pair.weak, when_replicated), [&](Part part) {
            return replicated(system, draft.plan(), part.task, pair.strong, pair.if_full);
        });
}

}  // namespace haof
