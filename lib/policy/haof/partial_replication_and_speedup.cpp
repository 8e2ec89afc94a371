#include "policy/haof/partial_replication_and_speedup.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"

namespace haof::inline policy {
namespace {

Assignment with_replica(const Assignment& single, Copy replica) {
    return {RedundancyMode::duplicate, {single.copies.front(), replica}};
}

Assignment at_step(Assignment assignment, std::size_t copy, StepIndex step) {
    put(assignment, copy, {assignment.copies[copy].core, step});
    return assignment;
}

/// Implements Algorithm 2, the paper's RS: it returns whether a replica beside the task does more
/// than full speed.
bool prefers_replication(const System& system, const Plan& plan, TaskIndex task) {
    const Assignment& now = plan.tasks[task];
    const Copy first = now.copies.front();
    const auto failure = [&](const Assignment& assignment) {
        return job_failure_probability(system, system.tasks[task], assignment);
    };
    // The sign of Eq. 25 at the task's own frequency is what the four cases of Fig. 4 come to.
    return can_replicate(system.tasks[task], now) &&
           failure(with_replica(now, first)) <
               failure(at_step(now, 0, usable_steps(system, first.core).highest));
}

struct PrsCandidate {
    CopyGroup group;
    bool replicate = false;  ///< the paper's RS
};

/// Implements lines 1 to 3 of Algorithm 3.
std::vector<PrsCandidate> candidates_on(const PlanBuilder& builder, CoreIndex core) {
    std::vector<PrsCandidate> candidates;
    for (const CopyGroup group : groups_on(builder.plan(), core)) {
        if (place_of(builder.plan(), {group.task, 0}).core == core) {
            candidates.push_back(
                {group, prefers_replication(builder.system(), builder.plan(), group.task)});
        }
    }
    return candidates;
}

/// Implements lines 5 to 9: it returns the core's MTTF_T after each candidate's choice.
std::vector<Seconds> transient_mttfs_after(const PlanBuilder& builder, CoreIndex core,
                                           const std::vector<PrsCandidate>& candidates) {
    const System& system = builder.system();
    const StepIndex highest = usable_steps(system, core).highest;
    const auto failure_rate = [&](TaskIndex task, const Assignment& assignment) {
        return failure_rate_of(system, system.tasks[task], assignment);
    };
    FailureRate present;
    FailureRate all_sped_up;
    for (const auto [task, copy] : groups_on(builder.plan(), core)) {
        if (copy == 0) {
            present = present + failure_rate(task, builder.plan().tasks[task]);
            all_sped_up =
                all_sped_up + failure_rate(task, at_step(builder.plan().tasks[task], 0, highest));
        }
    }
    const bool shared = shares_frequency(system, core);
    std::vector<Seconds> mttfs;
    for (const auto& [group, replicate] : candidates) {
        const Assignment& now = builder.plan().tasks[group.task];
        const Assignment chosen =
            replicate ? with_replica(now, now.copies.front()) : at_step(now, group.copy, highest);
        const FailureRate after =
            present - failure_rate(group.task, now) + failure_rate(group.task, chosen);
        mttfs.push_back(transient_mttf(system, shared && !replicate ? all_sped_up : after));
    }
    return mttfs;
}

}  // namespace

bool replica_helps(const System& system, const Plan& plan, TaskIndex task, Copy replica) {
    const Assignment& now = plan.tasks[task];
    return can_replicate(system.tasks[task], now) &&
           job_failure_probability(system, system.tasks[task], with_replica(now, replica)) <
               job_failure_probability(system, system.tasks[task], now);
}

void partial_replication_and_speedup(PlanBuilder& builder, CoreIndex core,
                                     const PlanBuilder::Reason& why,
                                     const PlanBuilder::Better& better) {
    const System& system = builder.system();
    std::vector<PrsCandidate> candidates = candidates_on(builder, core);
    BestSeen best{builder, better};
    while (!candidates.empty() && !builder.core(core).limited_by_wear()) {  // Line 4
        const std::vector<Seconds> after = transient_mttfs_after(builder, core, candidates);
        const auto chosen = candidates.begin() +
                            (std::ranges::max_element(after) - after.begin());  // Lines 10 to 13
        const auto [group, replicate] = *chosen;
        if (!replicate || !builder.try_apply(replicated(system, builder.plan(), group.task, core),
                                             why)) {  // Lines 14 to 17
            builder.try_apply(at_full_speed(system, builder.plan(),
                                            frequency_target_of(system, builder.plan(), group)),
                              why);
        }
        candidates.erase(chosen);
        best.update();
    }
    best.restore();
}

}  // namespace haof::policy
