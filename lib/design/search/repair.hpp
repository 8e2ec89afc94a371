// Makes a design valid again after crossover or mutation, so that those operators need not know the
// rules.

#pragma once

#include "design/schedules/design.hpp"
#include "math/rng.hpp"

namespace haof::design {

/// Picks a random member of a set, which must not be empty.
ProcessorIndex draw_from(ProcessorSet set, Rng& rng);

/// Changes what it must, at random, so that replicas are sorted and on processors that can run
/// them, and a processor's loss is survived if the rules ask for that. Separated tasks are kept
/// apart as far as the jobs before them leave room. The problem must have no
/// obvious_infeasibility().
void repair(const Problem& problem, Design& design, Rng& rng);

}  // namespace haof::design
