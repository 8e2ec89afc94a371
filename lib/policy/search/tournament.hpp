#pragma once

#include "policy/search/annealer.hpp"

namespace haof {

/// The work of a full search. It follows from the system's size and the effort alone, so a seed
/// gives the same plan on a busy machine as on an idle one.
std::size_t search_work(const System& system, const PolicyOptions& options);

/// Many short runs from the entrants, then ever fewer and longer ones from the best so far. The
/// winner is no worse than any entrant. At least one of them exists.
Found tournament(Annealer& annealer, std::vector<Found> entrants, std::size_t work,
                 double first_temperature);

}  // namespace haof
