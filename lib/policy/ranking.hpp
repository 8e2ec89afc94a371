#pragma once

#include <span>
#include <vector>

#include "policy/policy.hpp"

namespace haof {

/// outlasts(), as far as these cores are concerned.
bool outlasts_on(std::span<const CoreIndex> cores, const Outlook& one, const Outlook& other);

/// By the hottest core's temperature, then by the next hottest.
bool is_cooler(const Outlook& one, const Outlook& other);

std::vector<CoreIndex> weakest_first(const Outlook& outlook);
std::vector<CoreIndex> strongest_first(const Outlook& outlook);

}  // namespace haof
