#include "analysis/logs/trace_wear.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/logs/tegrastats.hpp"
#include "base/errors.hpp"

namespace haof::inline analysis {
namespace {

void refuse_binary_formats(std::string_view file, std::span<const Line> head) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kinds{
        {{"\x1f\x8b", "it is compressed; pipe it through zcat to --trace -"},
         {"\xfd\x37zXZ", "it is compressed; pipe it through xzcat to --trace -"},
         {"\x28\xb5\x2f\xfd", "it is compressed; pipe it through zstdcat to --trace -"},
         {"PK\x03\x04", "it is a workbook or an archive; save the sheet as CSV"},
         {"\xd0\xcf\x11\xe0", "it is a workbook; save the sheet as CSV"},
         {"SQLite format", "it is a history; give it with --state-dir"}}};
    for (const auto& [start, cause] : kinds) {
        if (!head.empty() && head.front().text.starts_with(start)) {
            throw InputError{fmt::format("{}: {}", file, cause)};
        }
    }
}

ParsedLog read_log(LineReader& lines, const System& system, const TraceOptions& options) {
    const std::vector<Line> head = lines.head();
    refuse_binary_formats(lines.file(), head);
    const bool is_tegrastats = std::ranges::any_of(
        head, [](const Line& line) { return parse_tegrastats(line.text).has_value(); });
    return (is_tegrastats ? read_tegrastats_log : read_table_log)(lines, system, options);
}

TracedCore traced_core(const System& system, const ParsedLog::CoreSource& source,
                       const TemperatureHistogram& histogram) {
    const Core& core = system.cores[source.core];
    const Seconds observed = histogram.observed();
    Damage damage = histogram.damage(cluster_of(system, source.core));
    const double open = histogram.open_cycling();
    const double wear_per_s = damage.total() / observed.count() +
                              open / std::max<Seconds>(observed, std::chrono::days{1}).count();
    damage.cycling += open;
    return {core.cpu,
            source.sensor,
            observed,
            histogram.mean_temperature(),
            histogram.hottest(),
            core.damage,
            damage,
            histogram.cycles(),
            wear_per_s};
}

}  // namespace

TraceWear wear_of_log(LineReader& lines, const System& system, const TraceOptions& options) {
    const ParsedLog log = read_log(lines, system, options);
    if (const SkippedLines& skipped = log.parse_report.skipped; log.parse_report.samples == 0) {
        throw InputError{fmt::format("{}:{}: {}, and no other line is a sample either",
                                     lines.file(), skipped.first_line, skipped.first_cause)};
    }
    TraceWear wear{log.parse_report};
    for (const ParsedLog::CoreSource& source : log.cores) {
        if (const TemperatureHistogram& histogram = log.histograms[source.histogram];
            histogram.observed() > Seconds{}) {
            wear.cores.push_back(traced_core(system, source, histogram));
        }
    }
    if (wear.cores.empty()) {
        throw InputError{
            fmt::format("{}: no time passes from its first sample to its last; give the time that "
                        "each holds with --interval",
                        lines.file())};
    }
    return wear;
}

}  // namespace haof::analysis
