// The binary tree analysis of Huang et al., which gives the failure probability of a schedule when
// every fault is detected. Each run branches into success and fault, so a path through the tree is
// one fault scenario.

#pragma once

#include "design/schedules/schedule.hpp"
#include "math/wilson_interval.hpp"

namespace haof::design {

/// This many nodes on one level are enough to rank designs.
inline constexpr std::size_t few_nodes = 64;

struct TreeLimits {
    std::size_t faults = 3;     ///< the most faults to follow in one hyper-period
    std::size_t nodes = 16384;  ///< the most on one level; the least likely are dropped
};

/// Returns bounds on the probability that some job has no good run in one hyper-period. The low
/// bound sums the scenarios that were followed to a failure. The high bound adds all that were not
/// followed, so it is safe. Nodes with the same future are merged, which leaves the sums as they
/// are.
ProbabilityInterval analyse_tree(const Problem& problem, const Schedule& schedule,
                                 TreeLimits limits);

}  // namespace haof::design
