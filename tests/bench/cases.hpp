#pragma once

#include <string>
#include <vector>

#include "model/system.hpp"

namespace haof::bench {

struct Case {
    std::string name;
    System system;
    std::optional<Seconds> best_known;

    /// Whether it is small enough to try every plan.
    [[nodiscard]] bool is_exact() const { return name.starts_with("exact"); }
};

/// Those of tests/data/planning, by name.
std::vector<Case> stored_cases();

/// One drawn case of each of their kinds.
std::vector<Case> fresh_cases(std::uint64_t seed);

}  // namespace haof::bench
