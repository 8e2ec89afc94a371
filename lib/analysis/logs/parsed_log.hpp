// The readers for tegrastats logs and for tables (CSV or HotSpot), and the result that both return.
// wear_of_log() picks the reader and converts its result to wear.

#pragma once

#include <string>
#include <vector>

#include "analysis/logs/line_reader.hpp"
#include "analysis/logs/temperature_histogram.hpp"
#include "analysis/logs/trace_options.hpp"

namespace haof::inline analysis {

/// Counts the lines that have text but are not a sample, a header or a comment.
struct SkippedLines {
    std::size_t count = 0;
    std::size_t first_line = 0;
    std::string first_cause;

    /// Counts a line. `cause` returns the reason as text, and is called only for the first line.
    template <class Cause>
    void add(std::size_t line, Cause cause) {
        if (count++ == 0) {
            first_line = line;
            first_cause = cause();
        }
    }
};

/// What the user is told about how a log was read.
struct ParseReport {
    std::string_view format;  ///< "tegrastats", "hotspot" or "csv"
    std::size_t samples = 0;
    SkippedLines skipped;
    /// The assumptions made, each with the flag that overrides it.
    std::vector<std::string> notes;
};

/// What a log says of a system's cores.
struct ParsedLog {
    struct CoreSource {
        CoreIndex core = 0;
        /// An index into `histograms`. Cores that have the same columns share an entry.
        std::size_t histogram = 0;
        std::string sensor;  ///< the column or zone that gives its temperature
    };

    ParseReport parse_report;
    std::vector<TemperatureHistogram> histograms;
    std::vector<CoreSource> cores;
};

// Both readers consume the rest of `lines`, and throw InputError.
ParsedLog read_tegrastats_log(LineReader& lines, const System& system, const TraceOptions& options);
ParsedLog read_table_log(LineReader& lines, const System& system, const TraceOptions& options);

}  // namespace haof::analysis
