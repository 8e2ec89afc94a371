// Builds the LoadSharing model of a configured board for `haofctl lifetime`. It runs the scheduling
// policy on each set of cores that failures can leave, and takes the cores' rates of ageing from
// those plans.

#pragma once

#include <vector>

#include "analysis/lifetime/load_sharing.hpp"
#include "base/parallel_for.hpp"
#include "policy/policy.hpp"

namespace haof::inline analysis {

/// The plans for after a failure share the work of this many full searches. A new TX2 needs ten.
inline constexpr double full_searches = 12;

/// A part of a cycle of months or years, such as a season.
struct Phase {
    Seconds length = forever;
    double ambient_offset_kelvin = 0;  ///< added to the ambient
    double load = 1;                   ///< a factor on every task's run time
};

/// The board, its policy and the conditions for which a lifetime is wanted.
struct LifetimeScenario {
    System system;
    PolicyOptions policy;
    std::vector<Phase> phases{1};
    /// The system dies with fewer cores than this, even if its tasks would fit.
    std::size_t min_alive = 1;
};

struct PlannedLife {
    LoadSharing sharing;
    Kelvin hottest;  ///< the highest core temperature under any of the plans
};

/// Runs the policy for each set of cores that failures can leave, with the wear that they have now.
/// The system dies when its tasks no longer fit in some phase. Throws Infeasible if they do not fit
/// even on all cores.
PlannedLife plan_for_failures(const LifetimeScenario& scenario,
                              const ParallelFor& parallel_for = {});

/// Returns the system with only these of its cores.
System with_cores(const System& whole, CoreSet cores);

}  // namespace haof::analysis
