// Operations on sets of scored designs: keeping a Pareto front, thinning it, and selecting the next
// generation. explore() uses them during the search, and haof-design to choose what it shows.

#pragma once

#include "design/search/score.hpp"

namespace haof::design {

/// Adds a feasible candidate to a Pareto front, unless one there is as good, and removes those
/// that it beats. Of two with the same objectives the shorter schedule stays.
void add_to_front(std::vector<ScoredDesign>& front, const ScoredDesign& candidate);

/// Keeps `most` designs, spread as evenly as it can: the one at `must_keep`, the most reliable, the
/// best in each objective, and then always the farthest from those kept. Up to half are taken from
/// those that are the most reliable for their processor time.
void thin_front(std::vector<ScoredDesign>& front, std::size_t most,
                std::optional<std::size_t> must_keep = std::nullopt);

/// Keeps the `count` survivors that NSGA-II chooses, best first: by non-domination rank and then by
/// crowding distance. Infeasible designs follow by their violation, and duplicates come last.
void select_survivors(std::vector<ScoredDesign>& population, std::size_t count);

/// Returns the position of the design with the least processor time among those within
/// `failure_per_hour`, or std::nullopt if there is none.
std::optional<std::size_t> cheapest_within(const Problem& problem,
                                           const std::vector<ScoredDesign>& front,
                                           double failure_per_hour);

}  // namespace haof::design
