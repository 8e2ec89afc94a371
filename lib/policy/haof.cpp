// Implements the policy `haof`, which is the paper's own. Its offline stage improves each core by
// itself, and its online stage then lets stronger cores relieve weaker ones. A running plan is
// continued by the online stage alone.

#include "policy/initial.hpp"
#include "policy/offline.hpp"
#include "policy/online.hpp"
#include "policy/policies.hpp"

namespace haof {

Proposal plan_haof(const System& system, const PolicyOptions& options) {
    Draft draft = initial_draft(system, options.initial);
    offline_stage(draft, options.dominance);
    online_stage(draft);
    return std::move(draft).proposal();
}

Proposal improve_haof(const System& system, const Plan& plan, const PolicyOptions& /*options*/) {
    Draft draft{system, plan};
    online_stage(draft);
    return std::move(draft).proposal();
}

}  // namespace haof
