// Implements the baseline `fsa` of the HAOF paper, which runs every task as fast as it may.

#include "policy/common/initial_plan.hpp"
#include "policy/haof/offline_stage.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_fsa(const System& system, const PolicyOptions& options) {
    PlanBuilder builder = initial_builder(system, options.initial);
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        speed_up_all(builder, core, [] { return "policy fsa runs every task as fast as it may"; });
    }
    return std::move(builder).proposal();
}

}  // namespace haof::policy
