// Parses durations such as "500us", "1.5 s" and "30d", for configuration files and command lines.
#pragma once

#include <string_view>

#include "base/units.hpp"

namespace haof::inline parse {

/// Parses a duration that is not negative and is at most 290 years. Throws an InputError with the
/// cause and the remedy, to which the caller adds the place.
Nanos parse_duration(std::string_view text);

/// Works as parse_duration() does, but for spans of any length, such as lifetimes.
Seconds parse_seconds(std::string_view text);

}  // namespace haof::parse
