// Implements the baseline `fra` of the HAOF paper, which replicates every task that has room on its
// own core.

#include "policy/common/initial_plan.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_fra(const System& system, const PolicyOptions& options) {
    PlanBuilder builder = initial_builder(system, options.initial);
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const CoreIndex core = place_of(builder.plan(), {task}).core;
        builder.try_apply(replicated(system, builder.plan(), task, core),
                          [] { return "policy fra replicates every task that has room"; });
    }
    return std::move(builder).proposal();
}

}  // namespace haof::policy
