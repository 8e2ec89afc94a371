// Implements the baseline `ra` of the HAOF paper, which replicates or speeds up each task at
// random.

#include <random>

#include "policy/common/initial_plan.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

Proposal plan_ra(const System& system, const PolicyOptions& options) {
    PlanBuilder builder = initial_builder(system, options.initial);
    const PlanBuilder::Reason why = [&] {
        return "policy ra drew that with seed " + std::to_string(options.seed);
    };
    // This is not an Rng, which would change the plan of every seed, and with it a starting point
    // of haof+. The standard fixes the engine's output, but not that of its distributions.
    std::mt19937_64 engine{options.seed};
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const bool replicate = engine() >> 63U == 1;
        const FrequencyTarget target = frequency_target_of(system, builder.plan(), {task});
        if (!replicate ||
            !builder.try_apply(replicated(system, builder.plan(), task, target.core), why)) {
            builder.try_apply(at_full_speed(system, builder.plan(), target), why);
        }
    }
    return std::move(builder).proposal();
}

}  // namespace haof::policy
