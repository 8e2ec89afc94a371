#pragma once

#include <span>
#include <string>
#include <string_view>

#include "model/units.hpp"

namespace haof {

/// Three significant digits in the largest unit that fits: "500 us", "41.2 y", "inf".
std::string readable(Seconds time);

/// "1113.6 MHz"
std::string readable(Kilohertz frequency);

/// "66.9 C"
std::string readable(Kelvin temperature);

/// "1 task", "2 tasks"
std::string counted(std::size_t count, std::string_view noun);

/// "a, b and c"
std::string listed(std::span<const std::string> items, std::string_view last_joint = "and");

/// Text that is safe on one line of a terminal or a log: control characters and bytes that are
/// not UTF-8 become \xNN.
std::string printable(std::string_view text);

}  // namespace haof
