// Parses the dates and times that loggers and spreadsheets write, and those that users type. An
// ambiguous date keeps both of its readings, so that the rest of the log can decide between them.

#pragma once

#include <optional>
#include <string_view>

namespace haof::inline parse {

/// A time in seconds since 1970, or since midnight if it has no date. 01/02/2024 can be read with
/// the day or the month first, and a reading that is not a valid date is NaN.
struct LogTimestamp {
    double day_first_s = 0;
    double month_first_s = 0;
    bool has_date = false;
    bool has_time = false;
};

/// Parses a date, a time of day or both, as ISO 8601, `date`, syslog or a spreadsheet writes them.
/// After the time, it stops at the first word that cannot belong to a timestamp.
std::optional<LogTimestamp> parse_timestamp(std::string_view text);

/// Parses only what ISO 8601 writes, in either case: "2026-01-31", "2026-01-31 12:00" or
/// "2026-01-31T12:00:00.5+01:00". Returns the seconds since 1970, to the millisecond.
std::optional<double> parse_iso_time_s(std::string_view text);

/// Combines a date and a time of day that were written in separate columns.
inline LogTimestamp joined(const LogTimestamp& one, const LogTimestamp& other) {
    return {one.day_first_s + other.day_first_s, one.month_first_s + other.month_first_s,
            one.has_date || other.has_date, one.has_time || other.has_time};
}

/// Returns the length in seconds of the unit (s, ms, us or ns) that makes `count` a Unix time from
/// 2001 to 2100, or std::nullopt if none does.
std::optional<double> unix_time_unit_s(double count);

}  // namespace haof::parse
