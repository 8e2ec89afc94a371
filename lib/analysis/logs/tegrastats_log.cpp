// Adds up a tegrastats log in one histogram for each core: read_tegrastats_log() of
// parsed_log.hpp. The time between lines comes from --interval, from a timestamp before each line,
// or else from the default of tegrastats.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/logs/parsed_log.hpp"
#include "analysis/logs/sample_clock.hpp"
#include "analysis/logs/tegrastats.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "parse/csv.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

/// tegrastats prints this often unless it is given --interval.
constexpr Seconds tegrastats_interval{1};

/// Parses the timestamp before a line. A plain number counts only if it is a Unix time, since any
/// other could be a line number.
std::optional<LogTimestamp> stamp_in(std::string_view prefix) {
    if (prefix.empty()) {
        return std::nullopt;
    }
    if (const std::optional<LogTimestamp> stamp = parse_timestamp(prefix)) {
        return stamp;
    }
    const std::size_t start = std::min(prefix.find_first_not_of("[ \""), prefix.size());
    const std::size_t end = prefix.find_first_not_of("0123456789.", start);
    const double count = csv_number(prefix.substr(start, end - start)).value_or(0);
    const std::optional<double> unit_s = unix_time_unit_s(count);
    return unit_s ? std::optional{LogTimestamp{count * *unit_s, count * *unit_s, true, true}}
                  : std::nullopt;
}

struct TegrastatsHead {
    TegrastatsLine fullest;  ///< the first line with the most zones
    std::vector<LogTimestamp> stamps;
};

TegrastatsHead tegrastats_head(LineReader& lines) {
    TegrastatsHead head;
    for (const Line& line : lines.head()) {
        const std::optional<TegrastatsLine> parsed = parse_tegrastats(line.text);
        if (!parsed) {
            continue;
        }
        if (head.fullest.cores.empty() || parsed->zones.size() > head.fullest.zones.size()) {
            head.fullest = *parsed;
        }
        if (const std::optional<LogTimestamp> stamp = stamp_in(parsed->prefix)) {
            head.stamps.push_back(*stamp);
        }
    }
    return head;
}

/// Returns the core's thermal zone: the one that --column names, or else its cluster's, or else
/// "CPU", which other Jetsons have.
std::string zone_of(const System& system, CoreIndex core, const TegrastatsLine& line,
                    const TraceOptions& options, std::string_view file) {
    const std::vector<std::string>& named = options.temperature_columns;
    if (named.size() > 1 && named.size() != system.cores.size()) {
        throw InputError{fmt::format("--column: give one zone for all cores, or {}, one for each",
                                     system.cores.size())};
    }
    const std::string& sensor =
        named.empty() ? cluster_of(system, core).sensor : named[core % named.size()];
    if (line.temperature(sensor)) {
        return sensor.substr(0, sensor.find_first_of("-_"));
    }
    if (named.empty() && line.temperature("CPU")) {
        return "CPU";
    }
    std::vector<std::string> zones;
    for (const auto& [name, temperature] : line.zones) {
        zones.push_back(printable(name));
    }
    if (zones.empty()) {
        throw InputError{fmt::format(
            "{}: its lines have no temperature such as BCPU@40C; give a log that has", file)};
    }
    throw InputError{fmt::format("{}: it has no zone {}for cpu {}; name one of {} with --column",
                                 file, sensor.empty() ? "" : in_quotes(sensor) + " ",
                                 system.cores[core].cpu, listed(zones, "or"))};
}

class TegrastatsHistograms {
public:
    TegrastatsHistograms(const TegrastatsHead& head, const System& system,
                         const TraceOptions& options, const std::string& file)
        : system_(system),
          interval_(options.interval),
          reader_(head.fullest.cores.size()),
          clock_(file, options, head.stamps),
          log_{.parse_report = {"tegrastats"}} {
        for (CoreIndex core = 0; core < system.cores.size(); ++core) {
            if (std::cmp_greater_equal(system.cores[core].cpu, reader_.cpus())) {
                throw InputError{
                    fmt::format("{}: it lists {}, and so not cpu {}; give that board's --config",
                                file, counted(reader_.cpus(), "CPU"), system.cores[core].cpu)};
            }
            log_.cores.push_back({core, core, zone_of(system, core, head.fullest, options, file)});
            log_.histograms.emplace_back(system.profile.wear);
        }
        conditions_.resize(system.cores.size());
    }

    void add(const Line& line) {
        if (is_blank_or_comment(line.text)) {
            return;
        }
        if (const char* const cause = read(line)) {
            log_.parse_report.skipped.add(line.number, [&] { return cause; });
            return;
        }
        const std::optional<double> step_s = time_since_last(line.number);
        if (log_.parse_report.samples++ > 0) {
            hold_for(step_s);
        }
        for (CoreIndex core = 0; core < conditions_.size(); ++core) {
            log_.histograms[core].enter(conditions_[core]);
        }
    }

    /// Each line describes one interval, so the last line adds an interval too.
    ParsedLog finish() {
        hold_for(std::nullopt);
        log_.parse_report.notes = clock_.notes();
        if (untimed_ > 0) {
            log_.parse_report.notes.push_back(fmt::format(
                "Lines without a time are taken to be {} apart, as tegrastats has them by "
                "default; --interval gives another.",
                readable(tegrastats_interval)));
        }
        return std::move(log_);
    }

private:
    /// Fills `conditions_` and returns null, or returns the reason for skipping the line.
    const char* read(const Line& line) {
        using enum TegrastatsReader::Result;
        if (const TegrastatsReader::Result result = reader_.read(line); result != sample) {
            return result == truncated ? "it is cut off" : "it is not a whole line of tegrastats";
        }
        const TegrastatsLine& parsed = reader_.parsed();
        for (CoreIndex core = 0; core < conditions_.size(); ++core) {
            const std::optional<Kelvin> temperature = parsed.temperature(log_.cores[core].sensor);
            if (!temperature) {
                return "it lacks the temperature of a CPU's zone";
            }
            const auto& [load, frequency] = parsed.cores[system_.cores[core].cpu];
            conditions_[core] = {
                *temperature, load,
                nearest_step(cluster_of(system_, core), frequency.value_or(Kilohertz{}).mhz()),
                frequency.has_value()};
        }
        return nullptr;
    }

    std::optional<double> time_since_last(std::size_t line) {
        const std::optional<LogTimestamp> stamp =
            interval_ ? std::nullopt : stamp_in(reader_.parsed().prefix);
        if (stamp && clock_.can_read(*stamp)) {
            return clock_.advance(*stamp, line);
        }
        clock_.forget_last();
        return std::nullopt;
    }

    void hold_for(std::optional<double> step_s) {
        if (!step_s) {
            step_s = interval_ ? interval_->count() : clock_.usual_step_s();
        }
        untimed_ += step_s ? 0 : 1;
        for (TemperatureHistogram& histogram : log_.histograms) {
            histogram.hold_for(step_s.value_or(tegrastats_interval.count()));
        }
    }

    const System& system_;
    std::optional<Seconds> interval_;
    TegrastatsReader reader_;
    SampleClock clock_;
    ParsedLog log_;
    std::size_t untimed_ = 0;
    std::vector<LoggedCondition> conditions_;
};

}  // namespace

ParsedLog read_tegrastats_log(LineReader& lines, const System& system,
                              const TraceOptions& options) {
    if (!options.time_column.empty() || !options.load_columns.empty() ||
        !options.frequency_columns.empty() || !options.units.empty()) {
        throw InputError{
            fmt::format("{}: a log of tegrastats has its own units, times, loads and frequencies; "
                        "leave out the flags for those",
                        lines.file())};
    }
    TegrastatsHistograms log{tegrastats_head(lines), system, options, lines.file()};
    while (const std::optional<Line> line = lines.next()) {
        log.add(*line);
    }
    return log.finish();
}

}  // namespace haof::analysis
