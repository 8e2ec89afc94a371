// Implements the baseline `fra` of the HAOF paper, which replicates every task that has room on its
// own core.

#include "policy/initial.hpp"
#include "policy/policies.hpp"

namespace haof {

Proposal plan_fra(const System& system, const PolicyOptions& options) {
    Draft draft = initial_draft(system, options.initial);
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const CoreIndex core = place_of(draft.plan(), {task}).core;
        draft.take(replicated(system, draft.plan(), task, core),
                   [] { return "policy fra replicates every task that has room"; });
    }
    return std::move(draft).proposal();
}

}  // namespace haof
