#pragma once

#include <string_view>

#include "model/units.hpp"

namespace haof {

/// "500us", "1.5 s", "30d": never negative, and at most 290 years. Throws InputError with the
/// cause and the remedy, to which the caller adds the place.
Nanos parse_duration(std::string_view text);

/// The same for spans of any length, such as lifetimes.
Seconds parse_seconds(std::string_view text);

}  // namespace haof
