// The variation operators of the evolutionary search: crossover and mutation. explore() makes
// nearly every new design with them.

#pragma once

#include "design/search/repair.hpp"

namespace haof::design {

/// Returns a valid design near `parent`. One time in four, it has a range of the `mate`'s genes.
Design make_offspring(const Problem& problem, const Design& parent, const Design& mate, Rng& rng);

}  // namespace haof::design
