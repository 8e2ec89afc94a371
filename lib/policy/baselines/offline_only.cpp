// Implements the baseline `ofa` of the HAOF paper, which is the offline stage without the online
// one.

#include "policy/common/initial_plan.hpp"
#include "policy/haof/offline_stage.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_ofa(const System& system, const PolicyOptions& options) {
    PlanBuilder builder = initial_builder(system, options.initial);
    offline_stage(builder, options.dominance);
    return std::move(builder).proposal();
}

}  // namespace haof::policy
