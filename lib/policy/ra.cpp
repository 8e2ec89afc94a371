// Implements the baseline `ra` of the HAOF paper, which replicates or speeds up each task at
// random.

#include <random>

#include "policy/initial.hpp"
#include "policy/policies.hpp"

namespace haof {

Proposal plan_ra(const System& system, const PolicyOptions& options) {
    Draft draft = initial_draft(system, options.initial);
    const Draft::Why why = [&] {
        return "policy ra drew that with seed " + std::to_string(options.seed);
    };
    // The standard fixes the engine's output, but not that of its distributions.
    std::mt19937_64 engine{options.seed};
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const bool replicate = engine() >> 63U == 1;
        const Knob knob = knob_of(system, draft.plan(), {task});
        if (!replicate || !draft.take(replicated(system, draft.plan(), task, knob.core), why)) {
            draft.take(at_full_speed(system, draft.plan(), knob), why);
        }
    }
    return std::move(draft).proposal();
}

}  // namespace haof
