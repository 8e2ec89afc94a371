// Implements `gvs`, `rvs` and `mvs`, the three baselines that Li, Wei, Zhou, Chen and Hu compare
// their policy with. They take the lowest, a random and the highest voltage that meets the
// deadlines.

#include <fmt/core.h>

#include "math/rng.hpp"
#include "policy/baselines/voltage_space.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {
namespace {

/// `choose` picks from the steps that meet a domain's deadlines.
template <typename Choose>
Proposal scaled_by(const System& system, const PolicyOptions& options, std::string_view why,
                   Choose choose) {
    const VoltageSpace space{system, options.initial};
    if (!space.has_choice()) {
        return space.start();
    }
    Voltages voltages;
    for (const VoltageDomain& domain : space.domains()) {
        voltages.push_back(choose(domain.feasible_steps));
    }
    return space.proposal(space.cooled(std::move(voltages)), why);
}

}  // namespace

// The paper climbs from the lowest voltage until no deadline is missed. This is where it stops.
Proposal plan_gvs(const System& system, const PolicyOptions& options) {
    return scaled_by(system, options, "policy gvs takes the lowest that meets the deadlines",
                     [](const std::vector<StepIndex>& steps) { return steps.front(); });
}

Proposal plan_rvs(const System& system, const PolicyOptions& options) {
    Rng rng{options.seed};
    return scaled_by(system, options, fmt::format("policy rvs drew it with seed {}", options.seed),
                     [&](const std::vector<StepIndex>& steps) { return rng.pick(steps); });
}

Proposal plan_mvs(const System& system, const PolicyOptions& options) {
    return scaled_by(system, options, "policy mvs takes the highest that it may",
                     [](const std::vector<StepIndex>& steps) { return steps.back(); });
}

}  // namespace haof::policy
