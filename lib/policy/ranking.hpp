// Compares plans by life or by temperature, and orders cores by their mean time to failure (MTTF),
// for the policies.
#pragma once

#include <span>
#include <vector>

#include "policy/policy.hpp"

namespace haof {

/// Works as outlasts() does, but looks only at these cores.
bool outlasts_on(std::span<const CoreIndex> cores, const Outlook& one, const Outlook& other);

/// Compares by the hottest core's temperature, then by the next hottest.
bool is_cooler(const Outlook& one, const Outlook& other);

std::vector<CoreIndex> weakest_first(const Outlook& outlook);
std::vector<CoreIndex> strongest_first(const Outlook& outlook);

}  // namespace haof
