// Parses a point in wall-clock time as a user types it, for options such as --since.
#pragma once

#include <chrono>
#include <string_view>

namespace haof::inline parse {

using UtcTime = std::chrono::sys_time<std::chrono::milliseconds>;

/// Parses "2h" or "2h ago", "now", "today", "yesterday", "2026-01-31", "2026-01-31 12:00" or
/// "2026-01-31T12:00:00.5+01:00". Days and times are UTC unless they give an offset. Throws an
/// InputError with the cause and the remedy, to which the caller adds the place.
UtcTime parse_time(std::string_view text, UtcTime now);

}  // namespace haof::parse
