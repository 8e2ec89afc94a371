// Implements the policy `haof`, which is the paper's own. Its offline stage improves each core by
// itself, and its online stage then lets stronger cores relieve weaker ones. A running plan is
// continued by the online stage alone.

#include "policy/common/initial_plan.hpp"
#include "policy/haof/offline_stage.hpp"
#include "policy/haof/online_stage.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_haof(const System& system, const PolicyOptions& options) {
    PlanBuilder builder = initial_builder(system, options.initial);
    offline_stage(builder, options.dominance);
    online_stage(builder);
    return std::move(builder).proposal();
}

Proposal improve_haof(const System& system, const Plan& plan, const PolicyOptions& /*options*/) {
    PlanBuilder builder{system, plan};
    online_stage(builder);
    return std::move(builder).proposal();
}

}  // namespace haof::policy
