// Makes the first generation of the design search, and an occasional fresh design later.

#pragma once

#include "design/search/repair.hpp"

namespace haof::design {

/// Returns a greedy design, in which each replica goes where it seems to finish first. The amount
/// and the kind of redundancy are random, so that many such designs span the front.
Design greedy_design(const Problem& problem, Rng& rng);

}  // namespace haof::design
