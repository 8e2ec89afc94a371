#include "simulation/time_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "model/flux.hpp"
#include "parse/numeric_csv.hpp"

namespace haof::inline simulation {
namespace {

using namespace std::chrono_literals;

constexpr std::array<std::pair<std::string_view, Seconds>, 8> time_headings{{{"time_s", 1s},
                                                                             {"time", 1s},
                                                                             {"seconds", 1s},
                                                                             {"time_min", 1min},
                                                                             {"time_h", 1h},
                                                                             {"hour", 1h},
                                                                             {"hours", 1h},
                                                                             {"time_d", 24h}}};

struct Layout {
    std::size_t time = 0;
    Seconds unit = 1s;
    std::size_t value = 1;
    SeriesHeading heading;
};

Layout layout_of(const NumericCsv& table, const SeriesKind& kind) {
    if (!table.has_header()) {
        return {.heading = kind.headings.front()};
    }
    const auto time = std::ranges::find_if(time_headings, [&](const auto& heading) {
        return table.column(heading.first).has_value();
    });
    const auto value = std::ranges::find_if(kind.headings, [&](const SeriesHeading& heading) {
        return table.column(heading.name).has_value();
    });
    if (time == time_headings.end() || value == kind.headings.end()) {
        table.refuse_header(fmt::format("there is no {} column; start with the line time_s,{}",
                                        time == time_headings.end() ? "time" : kind.quantity,
                                        kind.headings.front().name));
    }
    return {*table.column(time->first), time->second, *table.column(value->name), *value};
}

TimeSeries::Point point_in(const NumericCsv& table, const CsvRow& row, const Layout& layout) {
    const Seconds time = layout.unit * table.number(row, layout.time);
    const double number = table.number(row, layout.value);
    try {
        return {time, layout.heading.value_of(number)};
    } catch (const InputError& error) {
        table.refuse(row, error.what());
    }
}

}  // namespace

TimeSeries::TimeSeries(std::span<const Point> points) {
    // No simulation is this long, and twice this still fits in nanoseconds.
    constexpr Seconds never = 100 * year;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Seconds end = i + 1 < points.size() ? points[i + 1].time
                            : i > 0               ? 2 * points[i].time - points[i - 1].time
                                                  : forever;
        const Seconds offset = end - points.front().time;
        ends_.push_back(std::max(std::chrono::round<Nanos>(offset < never ? offset : never), 1ns));
        values_.push_back(points[i].value);
    }
}

std::size_t TimeSeries::index_at(Nanos elapsed) const {
    return std::ranges::upper_bound(ends_, elapsed % ends_.back()) - ends_.begin();
}

double TimeSeries::at(Nanos elapsed) const {
    return values_[index_at(elapsed)];
}

double TimeSeries::highest() const {
    return std::ranges::max(values_);
}

Nanos TimeSeries::next_after(Nanos elapsed) const {
    return elapsed - elapsed % ends_.back() + ends_[index_at(elapsed)];
}

double TimeSeries::samples_within(Seconds duration) const {
    return static_cast<double>(values_.size()) * std::max(duration / ends_.back(), 1.0);
}

std::vector<TimeSeries::Point> parse_series_points(std::string_view text, std::string_view file,
                                                   const SeriesKind& kind) {
    const NumericCsv table{text, file};
    const Layout layout = layout_of(table, kind);
    table.refuse_thousands(layout.time, "time");
    if (kind.reaches_thousands) {
        table.refuse_thousands(layout.value, layout.heading.name);
    }
    std::vector<TimeSeries::Point> points;
    for (const CsvRow& row : table.rows()) {
        const TimeSeries::Point point = point_in(table, row, layout);
        if (!points.empty() && point.time <= points.back().time) {
            table.refuse(row, "its time is not after the one before; sort the rows by time");
        }
        points.push_back(point);
    }
    if (points.empty()) {
        throw InputError{fmt::format("{}: there is no sample; give rows of time_s,{}",
                                     printable(file), kind.headings.front().name)};
    }
    return points;
}

TimeSeries parse_flux_series(std::string_view text, std::string_view file) {
    static constexpr std::array headings{
        SeriesHeading{"flux", checked_flux}, SeriesHeading{"altitude_m", flux_at_altitude},
        SeriesHeading{"altitude_km", [](double km) { return flux_at_altitude(1000 * km); }},
        SeriesHeading{"altitude_ft",
                      [](double feet) { return flux_at_altitude(metres_per_foot * feet); }}};
    return TimeSeries{parse_series_points(text, file, {"flux or altitude_m", headings, true})};
}

}  // namespace haof::simulation
