#include "report/history_charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/format.hpp"

namespace haof::ctl {
namespace {

using namespace std::chrono_literals;

constexpr int most_points = 400;
constexpr int event_bars = 60;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// Holds the part of the filter's period in which the daemon ran. `from` and `to` are Unix time in
/// seconds.
struct Period {
    double from = std::numeric_limits<double>::max();
    double to = 0;
    Nanos running{};

    [[nodiscard]] Axis axis() const { return {"UTC", Axis::Scale::utc, from, to}; }
};

Period period_of(const HistoryReader& reader, const Filter& filter) {
    Period period;
    for (const StoredSession& session : reader.sessions(filter)) {
        const WallTime from = std::max(session.first, filter.since.value_or(session.first));
        const WallTime to = std::min(session.last, filter.until.value_or(session.last));
        period.from = std::min(period.from, unix_seconds(from));
        period.to = std::max(period.to, unix_seconds(to));
        period.running += std::chrono::round<Nanos>(
            std::clamp(Seconds{to - from}, Seconds{}, Seconds{session.lasted}));
    }
    period.from = std::min(period.from, period.to);
    period.to = std::max(period.to, period.from + 1);
    return period;
}

/// Returns the time between two points of a chart. It is a whole number of days, hours or minutes,
/// which the history has summaries for, or else of seconds.
Nanos point_interval(Nanos running) {
    const Nanos least = running / most_points;
    const Nanos unit = least > 12h ? 24h : least > 30min ? 1h : least > 30s ? 1min : 1s;
    return (least / unit + 1) * unit;
}

/// Returns summaries by the wall time of their starts. Brief sessions share one.
std::map<double, Summary> summaries_of(const HistoryReader& reader, const Filter& filter,
                                       const Period& period, Nanos interval) {
    std::map<double, Summary> points;
    const auto at = [&](WallTime start, Nanos span) -> Summary& {
        const double time = std::clamp(unix_seconds(start), period.from, period.to);
        const auto after = points.upper_bound(time);
        const bool near = after != points.begin() &&
                          time - std::prev(after)->first < 0.9 * Seconds{interval}.count();
        return near ? std::prev(after)->second
                    : points.try_emplace(time, Summary{span}).first->second;
    };
    const std::optional<WallTime> pruned = reader.samples_pruned_until();
    if (interval >= 1min || (pruned && unix_seconds(*pruned) > period.from)) {
        reader.summaries(filter, std::max<Nanos>(interval, 1min),
                         [&](const RecordStamp& stamp, const Summary& part) {
                             at(stamp.time, part.span).add(part);
                         });
        return points;
    }
    reader.samples(filter, [&](const RecordStamp& stamp, const Sample& sample) {
        for (const CoreSample& core : sample.cores) {
            at(stamp.time, interval).of(core.cpu).add(StoredSample{core, sample.cpu_watts});
        }
    });
    reader.epochs(filter, [&](const RecordStamp& stamp, const Epoch& epoch) {
        for (const CoreEstimate& core : epoch.estimate.cores) {
            at(stamp.time, interval).of(core.cpu).add(core);
        }
    });
    return points;
}

using Measure = std::optional<double> (*)(const CoreTotals&);

/// Returns a line for each core, with a gap wherever the daemon did not run.
std::vector<Series> by_core(const std::map<double, Summary>& points, Measure measure, double unit) {
    std::map<Cpu, Series> lines;
    double covered = std::numeric_limits<double>::max();
    for (const auto& [time, summary] : points) {
        for (const CoreTotals& core : summary.cores) {
            Series& line = lines[core.cpu];
            line.name = fmt::format("cpu {}", core.cpu);
            line.colour = core.cpu;
            if (time > covered) {
                line.points.emplace_back(covered, gap);
            }
            if (const std::optional<double> value = measure(core)) {
                line.points.emplace_back(time, *value / unit);
            }
        }
        covered = time + Seconds{std::max<Nanos>(3 * summary.span, 1min)}.count();
    }
    std::vector<Series> series;
    series.reserve(lines.size());
    for (auto& [cpu, line] : lines) {
        series.push_back(std::move(line));
    }
    return series;
}

std::optional<double> seconds_of(std::optional<Seconds> time) {
    return time ? std::optional{time->count()} : std::nullopt;
}

std::vector<Chart> trend_charts(const HistoryReader& reader, const Filter& filter,
                                const Period& period) {
    const Nanos interval = point_interval(period.running);
    const std::map<double, Summary> points = summaries_of(reader, filter, period, interval);
    const auto chart = [&](std::string title, Axis y, std::string_view what, double unit,
                           Measure measure) {
        return Chart{std::move(title),
                     period.axis(),
                     std::move(y),
                     by_core(points, measure, unit),
                     {},
                     fmt::format("{} in each {}.", what, readable(interval))};
    };
    const Axis years{"years", Axis::Scale::logarithmic};
    const double in_years = Seconds{year}.count();
    return {chart("Temperature", {"°C"}, "The highest reading", 1e3,
                  [](auto& core) -> std::optional<double> { return core.most_millicelsius; }),
            chart("Frequency", {.title = "MHz", .low = 0}, "The mean", 1e3,
                  [](auto& core) { return core.khz.mean(); }),
            chart("MTTF_T: to a job failed by a soft error", years, "Modelled. The least", in_years,
                  [](auto& core) { return seconds_of(core.least_mttf_transient); }),
            chart("MTTF_P: to wear-out", years, "Modelled. The least", in_years,
                  [](auto& core) { return seconds_of(core.least_mttf_permanent); })};
}

std::vector<Series> mechanism_series(Series::Style style) {
    return {{"electromigration", {}, style},
            {"oxide breakdown", {}, style},
            {"stress migration", {}, style},
            {"thermal cycling", {}, style}};
}

void add_damage(std::vector<Series>& series, double x, const CoreWear& core) {
    const std::array parts{core.damage.em, core.damage.tddb, core.damage.sm, core.cycling()};
    for (std::size_t i = 0; i < parts.size(); ++i) {
        series[i].points.emplace_back(x, parts.at(i));
    }
}

Chart wear_by_core(const std::vector<CoreWear>& cores) {
    Chart chart{"Wear by mechanism",
                {},
                {.title = "mean lives", .low = 0},
                mechanism_series(Series::Style::bars),
                {},
                "Modelled, over the life of the board."};
    if (std::ranges::any_of(cores, [](const CoreWear& core) { return core.initial_damage > 0; })) {
        chart.series.push_back({"initial damage", {}, Series::Style::bars});
    }
    for (const CoreWear& core : cores) {
        const auto x = static_cast<double>(chart.categories.size());
        chart.categories.push_back(fmt::format("cpu {}", core.cpu));
        add_damage(chart.series, x, core);
        if (chart.series.back().name == "initial damage") {
            chart.series.back().points.emplace_back(x, core.initial_damage);
        }
    }
    return chart;
}

Chart wear_over_time(const HistoryReader& reader, Filter filter, const Period& period,
                     const CoreWear& core) {
    Chart chart{fmt::format("Wear of cpu {} over time", core.cpu),
                period.axis(),
                {"mean lives"},
                mechanism_series(Series::Style::line),
                {},
                "Modelled."};
    filter.cpu = core.cpu;
    double due = 0;
    reader.wear_over_time(filter, point_interval(period.running),
                          [&](const RecordStamp& at, const Wear& checkpoint) {
                              if (const double time = unix_seconds(at.time); time >= due) {
                                  add_damage(chart.series, time, checkpoint.cores.front());
                                  due = time + (period.to - period.from) / most_points;
                              }
                          });
    if (!filter.until && !filter.session && !filter.boot_id) {
        add_damage(chart.series, period.to, core);
    }
    return chart;
}

std::vector<Chart> event_charts(const HistoryReader& reader, const Filter& filter,
                                const Period& period) {
    const double width = (period.to - period.from) / event_bars;
    using Counts = std::map<std::string, std::array<double, event_bars>>;
    Counts faults;
    Counts decisions;
    reader.events(filter, [&](const RecordStamp& at, const Event& event) {
        if (event.change || event.severity != Severity::info) {
            const double bar = (unix_seconds(at.time) - period.from) / width;
            ++(event.change ? decisions : faults)[event.kind].at(
                static_cast<std::size_t>(std::clamp(bar, 0.0, event_bars - 1.0)));
        }
    });
    const auto chart = [&](std::string title, const Counts& counts, std::string_view remark) {
        Chart bars{std::move(title), period.axis(), {.title = "events", .low = 0}};
        bars.caption = counts.empty()
                           ? "No such event is in the history."
                           : fmt::format("In each {}.{}", readable(Seconds{width}), remark);
        for (const auto& [kind, by_bar] : counts) {
            Series& series = bars.series.emplace_back(Series{kind, {}, Series::Style::bars});
            for (int bar = 0; bar < event_bars; ++bar) {
                series.points.emplace_back(period.from + (bar + 0.5) * width, by_bar.at(bar));
            }
        }
        return bars;
    };
    return {chart("Faults", faults, " One that keeps coming back is logged ever less often."),
            chart("Decisions", decisions, "")};
}

}  // namespace

std::vector<Chart> history_charts(const HistoryReader& reader, const Filter& filter) {
    const Period period = period_of(reader, filter);
    std::vector<Chart> charts = trend_charts(reader, filter, period);
    std::vector<CoreWear> cores = reader.wear();
    std::erase_if(cores,
                  [&](const CoreWear& core) { return filter.cpu.value_or(core.cpu) != core.cpu; });
    if (!cores.empty()) {
        charts.push_back(wear_by_core(cores));
        charts.push_back(
            wear_over_time(reader, filter, period, std::ranges::max(cores, {}, &CoreWear::total)));
    }
    return charts + event_charts(reader, filter, period);
}

}  // namespace haof::ctl
