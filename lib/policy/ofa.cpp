// Implements the baseline `ofa` of the HAOF paper, which is the offline stage without the online
// one.

#include "policy/initial.hpp"
#include "policy/offline.hpp"
#include "policy/policies.hpp"

namespace haof {

Proposal plan_ofa(const System& system, const PolicyOptions& options) {
    Draft draft = initial_draft(system, options.initial);
    offline_stage(draft, options.dominance);
    return std::move(draft).proposal();
}

}  // namespace haof
