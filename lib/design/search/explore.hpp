// The search behind `haof-design explore`. It evolves designs with NSGA-II, a multi-objective
// genetic algorithm, and returns the Pareto front: the designs that no other beats in both
// reliability and cost.

#pragma once

#include <functional>

#include "base/parallel_for.hpp"
#include "design/search/score.hpp"

namespace haof::design {

struct SearchOptions {
    std::size_t population = 100;
    std::size_t generations = 300;
    std::uint64_t seed = 1;
    TreeLimits limits;
    bool minimise_length = false;  ///< makes the schedule's length an objective too
    /// A problem with no more designs than this is not evolved: all of them are tried.
    std::size_t enumeration_limit = 200'000;
};

/// The search calls this once for each generation, with the size of the front.
using OnGeneration = std::function<void(std::size_t designs)>;

struct Exploration {
    /// The front is sorted by processor time, and is empty if no design was feasible.
    std::vector<ScoredDesign> front;
    /// If the front is empty, this design came nearest to being feasible.
    Design closest;
    /// This is true if every design was tried, and the front was never thinned.
    bool exhaustive = false;
};

/// Evolves designs towards the Pareto front. The result depends on the seed, and not on the
/// threads. The problem must have no obvious_infeasibility().
Exploration explore(
    const Problem& problem, const SearchOptions& options, const ParallelFor& parallel_for = {},
    const OnGeneration& on_generation = [](std::size_t) {});

}  // namespace haof::design
