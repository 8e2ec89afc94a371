// Counts how many distinct cores a task's copies use, which is its spread. The model takes the
// faults of two runs to be independent, so no score rewards a wider spread. But a core with a
// lasting fault can give all its copies the same wrong result, so the copies of a forced mode are
// kept apart as a rule of its own.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace haof::inline policy {

/// Holds a number of distinct cores for each task, by TaskIndex.
using Spread = std::vector<std::size_t>;

std::size_t distinct_cores(const Assignment& assignment);

Spread spread_of(const Plan& plan);

/// Returns what a change to `plan` must keep: the spread of each task with a forced mode, and 1 for
/// the others.
Spread forced_spread(const System& system, const Plan& plan);

/// Returns whether every task of the plan uses at least as many cores as `least` gives it.
bool has_spread(const Plan& plan, const Spread& least);

}  // namespace haof::policy
