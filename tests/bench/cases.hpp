// Provides the planning problems on which the benchmarks compare policies: stored ones with a best
// known plan, and freshly drawn ones.
#pragma once

#include <string>
#include <vector>

#include "model/system.hpp"

namespace haof::bench {

struct Case {
    std::string name;
    System system;
    std::optional<Seconds> best_known;

    /// Returns whether the case is small enough to try every plan.
    [[nodiscard]] bool is_exact() const { return name.starts_with("exact"); }
};

/// Returns the cases of tests/data/planning, sorted by name.
std::vector<Case> stored_cases();

/// Draws one new case of each kind that is stored.
std::vector<Case> fresh_cases(std::uint64_t seed);

}  // namespace haof::bench
