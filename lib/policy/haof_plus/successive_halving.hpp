// Divides the work of a haof+ search among annealings by successive halving: each round has half as
// many as the last, and makes them twice as long.
#pragma once

#include "policy/haof_plus/annealer.hpp"

namespace haof::inline policy {

/// Returns the work of a full search. It follows from the system's size and the effort alone, so a
/// seed gives the same plan on a busy machine as on an idle one.
std::size_t search_work(const System& system, const PolicyOptions& options);

/// Makes many short annealings from `starts`, then ever fewer and longer ones from the best so far.
/// The result is no worse than any start. At least one start must hold a plan.
SearchResult successive_halving(Annealer& annealer, std::vector<SearchResult> starts,
                                std::size_t work, double first_temperature);

}  // namespace haof::policy
