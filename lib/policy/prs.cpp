#include "policy/prs.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"

namespace haof {
namespace {

Assignment with_replica(const Assignment& single, Copy replica) {
    return {Mode::duplicate, {single.copies.front(), replica}};
}

Assignment at_step(Assignment assignment, std::size_t copy, StepIndex step) {
    put(assignment, copy, {assignment.copies[copy].core, step});
    return assignment;
}

struct PrsCandidate {
    Part part;
    bool replicate = false;  ///< the paper's RS
};

/// Implements lines 1 to 3 of Algorithm 3.
std::vector<PrsCandidate> candidates_on(const Draft& draft, CoreIndex core) {
    std::vector<PrsCandidate> candidates;
    for (const Part part : parts_on(draft.plan(), core)) {
        if (place_of(draft.plan(), {part.task, 0}).core == core) {
            candidates.push_back(
                {part, prefers_replication(draft.system(), draft.plan(), part.task)});
        }
    }
    return candidates;
}

/// Implements lines 5 to 9: it returns the core's MTTF_T after each candidate's choice.
std::vector<Seconds> transient_mttfs_after(const Draft& draft, CoreIndex core,
                                           const std::vector<PrsCandidate>& candidates) {
    const System& system = draft.system();
    const StepIndex highest = usable_steps(system, core).highest;
    const auto exposure = [&](TaskIndex task, const Assignment& assignment) {
        return exposure_of(system, system.tasks[task], assignment);
    };
    Exposure present;
    Exposure all_sped_up;
    for (const auto [task, copy] : parts_on(draft.plan(), core)) {
        if (copy == 0) {
            present = present + exposure(task, draft.plan().tasks[task]);
            all_sped_up =
                all_sped_up + exposure(task, at_step(draft.plan().tasks[task], 0, highest));
        }
    }
    const bool shared = shares_frequency(system, core);
    std::vector<Seconds> mttfs;
    for (const auto& [part, replicate] : candidates) {
        const Assignment& now = draft.plan().tasks[part.task];
        const Assignment chosen =
            replicate ? with_replica(now, now.copies.front()) : at_step(now, part.copy, highest);
        const Exposure after = present - exposure(part.task, now) + exposure(part.task, chosen);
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

void partial_replication_and_speedup(Draft& draft, CoreIndex core, const Draft::Why& why,
                                     const Draft::Better& better) {
    const System& system = draft.system();
    std::vector<PrsCandidate> candidates = candidates_on(draft, core);
    BestSeen best{draft, better};
    while (!candidates.empty() && !draft.core(core).limited_by_wear()) {  // Line 4
        const std::vector<Seconds> after = transient_mttfs_after(draft, core, candidates);
        const auto chosen = candidates.begin() +
                            (std::ranges::max_element(after) - after.begin());  // Lines 10 to 13
        const auto [part, replicate] = *chosen;
        if (!replicate || !draft.take(replicated(system, draft.plan(), part.task, core),
                                      why)) {  // Lines 14 to 17
            draft.take(at_full_speed(system, draft.plan(), knob_of(system, draft.plan(), part)),
                       why);
        }
        candidates.erase(chosen);
        best.look();
    }
    best.restore();
}

}  // namespace haof
