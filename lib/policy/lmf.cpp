#include "policy/lmf.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/soft_errors.hpp"
#include "policy/wording.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

struct Candidate {
    Part part;
    double relief_per_s = 0;  ///< the fall in the weak core's rate of wear or of failed jobs
};

/// Line 4 of Algorithm 5. MTTF_P is a constant over the rate of wear, so both give one order.
std::vector<Candidate> wear_reliefs(const Draft& draft, CoreIndex core) {
    const System& system = draft.system();
    const Cluster& cluster = cluster_of(system, core);
    const Usage usage = planned_usage(system, draft.plan())[core];
    const double kelvin_per_watt =
        system.profile.package.kelvin_per_watt + cluster.core_kelvin_per_watt;
    std::vector<Candidate> candidates;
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

/// The tasks that count against the core, by the failures that `remaining_per_s` would not leave.
template <typename Remaining>
std::vector<Candidate> failure_reliefs(const Draft& draft, CoreIndex core,
                                       Remaining remaining_per_s) {
    std::vector<Candidate> candidates;
    for (const Part part : parts_on(draft.plan(), core)) {
        const Task& task = draft.system().tasks[part.task];
        const Assignment& now = draft.plan().tasks[part.task];
        const double rate_per_s =
            part.copy == 0 ? failure_rate_per_s(draft.system(), task, now) : 0;
        if (const double relief = rate_per_s - remaining_per_s(task, now, rate_per_s); relief > 0) {
            candidates.push_back({part, relief});
        }
    }
    return candidates;
}

std::string explained(const Draft& draft, const Aid& aid) {
    const CoreOutlook& strong = draft.core(aid.strong);
    return fmt::format("{} and cpu {} is stronger (MTTF = {})",
                       what_limits(draft.system(), draft.core(aid.weak)), strong.cpu,
                       readable(strong.mttf));
}

/// The loop that Algorithms 5 and 6 have in common. A step hardly changes what the others would
/// bring, so they are ranked once.
template <typename Propose>
AidResult largest_first(Draft& draft, const Aid& aid, std::vector<Candidate> candidates,
                        Propose propose) {
    std::ranges::stable_sort(candidates, std::greater{}, &Candidate::relief_per_s);
    const Draft::Why why = [&] { return explained(draft, aid); };
    AidResult result = AidResult::no_room;
    for (const Candidate& candidate : candidates) {
        if (draft.core(aid.weak).mttf >= draft.core(aid.strong).mttf) {
            break;
        }
        std::optional<Change> change = propose(candidate.part);
        result = std::max(result, change ? AidResult::declined : AidResult::no_room);
        if (draft.take(std::move(change), why, aid.only_if)) {
            result = AidResult::given;
            aid.stepped();
        }
    }
    return result;
}

}  // namespace

AidResult lmf_reassign(Draft& draft, const Aid& aid) {
    const auto none_remain = [](const Task&, const Assignment&, double) { return 0.0; };
    return largest_first(
        draft, aid,
        draft.core(aid.weak).limited_by_wear() ? wear_reliefs(draft, aid.weak)
                                               : failure_reliefs(draft, aid.weak, none_remain),
        [&](Part part) {
            return moved(draft.system(), draft.plan(), part, aid.strong, aid.if_full);
        });
}

AidResult lmf_replicate(Draft& draft, const Aid& aid) {
    const System& system = draft.system();
    const auto when_replicated = [&](const Task& task, const Assignment& now,
                                     double rate_per_s) {  // Lines 4 and 5
        if (!can_replicate(task, now)) {
            return rate_per_s;
        }
        const Copy first = now.copies.front();
        const Copy replica{aid.strong, arrival_step(system, draft.plan(), first, aid.strong)};
        return failure_rate_per_s(system, task, {Mode::duplicate, {first, replica}});
    };
    return largest_first(
        draft, aid, failure_reliefs(draft, aid.weak, when_replicated), [&](Part part) {
            return replicated(system, draft.plan(), part.task, aid.strong, aid.if_full);
        });
}

}  // namespace haof
