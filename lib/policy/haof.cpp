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
