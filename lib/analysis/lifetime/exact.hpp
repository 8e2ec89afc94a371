// Computes the mean life of a LoadSharing model by numerical integration, with no sampling error.
// It is affordable only for a system that survives few failures, and serves to check the Monte
// Carlo estimate.

#pragma once

#include <optional>

#include "analysis/lifetime/load_sharing.hpp"

namespace haof::inline analysis {

struct ExactLife {
    Seconds mean{};
    double error = 0;  ///< its relative distance from the result of the next coarser rule
};

/// Evaluates CALIPER's Eq. 6 to 9 by nested Gauss-Legendre rules, which grow until two agree. Each
/// failure multiplies the work by the cores times the rule's points. Returns std::nullopt if four
/// digits would take more than `max_work` evaluations, which by default is about a second.
std::optional<ExactLife> exact_life(const LoadSharing& system, double max_work = 4e7);

}  // namespace haof::analysis
