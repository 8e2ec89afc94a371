// Implements the baseline `fsa` of the HAOF paper, which runs every task as fast as it may.

#include "policy/initial.hpp"
#include "policy/offline.hpp"
#include "policy/policies.hpp"

namespace haof {

Proposal plan_fsa(const System& system, const PolicyOptions& options) {
    Draft draft = initial_draft(system, options.initial);
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        speed_up_all(draft, core, [] { return "policy fsa runs every task as fast as it may"; });
    }
    return std::move(draft).proposal();
}

}  // namespace haof
