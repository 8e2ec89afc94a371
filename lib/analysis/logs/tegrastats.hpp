// Reads the output of tegrastats, NVIDIA's monitor for Jetson boards, which prints the load and
// frequency of each CPU, the thermal zones and the power rails. Both `haofctl wear --trace` and
// `haofctl calibrate` read logs through it.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/logs/line_reader.hpp"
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

/// Reads a log line by line, and tells the samples of one board from its other lines.
class TegrastatsReader {
public:
    enum class Result : std::uint8_t { sample, truncated, other_cpu_count, other_text };

    /// Every sample must list `cpus` CPUs. With 0, the first sample sets the number.
    explicit TegrastatsReader(std::size_t cpus = 0) : cpus_(cpus) {}

    /// A line without a line feed is truncated if it has fewer words than the sample before it.
    Result read(const Line& line);

    /// Returns what read() last parsed, which is valid for as long as that line's text is.
    [[nodiscard]] const TegrastatsLine& parsed() const { return parsed_; }
    [[nodiscard]] std::size_t cpus() const { return cpus_; }

private:
    std::size_t cpus_;
    TegrastatsLine parsed_;
    std::string last_sample_;
};

}  // namespace haof::analysis
