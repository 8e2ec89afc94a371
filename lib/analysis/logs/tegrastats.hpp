// Parses one line of tegrastats, NVIDIA's monitor for Jetson boards, which prints the load and
// frequency of each CPU, the thermal zones and the power rails. Both `haofctl wear --trace` and
// `haofctl calibrate` read logs through it.

#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "base/units.hpp"

namespace haof::inline analysis {

struct TegrastatsCore {
    double load = 0;
    std::optional<Kilohertz> frequency;  ///< std::nullopt if the core is offline
};

/// One parsed line. Its string views point into the text of the line.
struct TegrastatsLine {
    std::vector<TegrastatsCore> cores;  ///< by CPU number
    std::vector<std::pair<std::string_view, Kelvin>> zones;
    std::optional<double> cpu_watts;
    std::optional<double> module_watts;
    std::string_view prefix;  ///< the text before "RAM", such as a timestamp

    /// Looks a zone up by its type in sysfs, ignoring case: "BCPU-therm" is tegrastats's "BCPU".
    [[nodiscard]] std::optional<Kelvin> temperature(std::string_view zone_type) const;
};

/// Returns std::nullopt for any other text, and for a line that is truncated within its CPU list.
std::optional<TegrastatsLine> parse_tegrastats(std::string_view line);

/// Parses into `parsed` so as to reuse its memory, and returns false on failure.
bool parse_tegrastats(std::string_view line, TegrastatsLine& parsed);

}  // namespace haof::inline analysis
