// Compares plans by life or by temperature, and orders cores by their mean time to failure (MTTF),
// for the policies.
#pragma once

#include <span>
#include <vector>

#include "policy/policy.hpp"

namespace haof::inline policy {

/// Works as outlasts() does, but looks only at these cores.
bool outlasts_on(std::span<const CoreIndex> cores, const MttfEstimate& one,
                 const MttfEstimate& other);

/// Compares by the hottest core's temperature, then by the next hottest.
bool is_cooler(const MttfEstimate& one, const MttfEstimate& other);

std::vector<CoreIndex> weakest_first(const MttfEstimate& estimate);
std::vector<CoreIndex> strongest_first(const MttfEstimate& estimate);
std::vector<CoreIndex> hottest_first(const MttfEstimate& estimate);

}  // namespace haof::policy
