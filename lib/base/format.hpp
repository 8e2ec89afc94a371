// Formats quantities, counts and lists for messages that people read.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline base {

/// Formats a number to three significant digits, but writes a large one in full while it is below
/// `exponent_from`: "0.00361", "12346" or "2.5e+09".
std::string three_digits(double value, double exponent_from = 1e6);

/// Formats a time to three significant digits in the largest unit that fits: "500 us", "41.2 y" or
/// "infinity".
std::string readable(Seconds time);

/// Formats a frequency as "1113.6 MHz".
std::string readable(Kilohertz frequency);

/// Formats a temperature as "66.9 C".
std::string readable(Kelvin temperature);

/// Formats a count with its noun, as "1 task" or "2 tasks".
std::string counted(std::size_t count, std::string_view noun);

/// Joins the items as "a, b and c".
std::string listed(std::span<const std::string> items, std::string_view conjunction = "and");

/// Makes text safe for one line of a terminal or a log: control characters and bytes that are not
/// UTF-8 become \xNN.
std::string printable(std::string_view text);

}  // namespace haof::base
