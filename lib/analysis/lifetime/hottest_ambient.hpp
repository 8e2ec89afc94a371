// Searches for the hottest ambient temperature at which a board still reaches a target lifetime,
// for `haofctl lifetime`.

#pragma once

#include <functional>
#include <optional>

#include "base/units.hpp"

namespace haof::inline analysis {

inline constexpr Kelvin coldest_ambient = Kelvin::from_celsius(-60);
inline constexpr Kelvin hottest_ambient = Kelvin::from_celsius(125);

/// Returns an ambient, in whole tenths of a degree Celsius, at which `life_at` meets the target
/// while a tenth more does not. Returns hottest_ambient if even that meets it, and std::nullopt if
/// not even coldest_ambient does. Each call of `life_at` may take seconds, so the search makes few.
std::optional<Kelvin> hottest_ambient_for(Seconds target, Kelvin first_guess,
                                          const std::function<Seconds(Kelvin)>& life_at);

}  // namespace haof::analysis
