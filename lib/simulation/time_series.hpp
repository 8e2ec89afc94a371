// A quantity that changes in steps over a simulation, such as the ambient temperature or the
// particle flux, and the CSV files that give one.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace haof::inline simulation {

/// Each sample holds until the next, the last for as long as the one before it, and then the series
/// repeats.
class TimeSeries {
public:
    struct Point {
        Seconds time{};
        double value = 0;
    };

    /// Takes at least one point, in order of time. The first is at the simulation's start.
    explicit TimeSeries(std::span<const Point> points);

    [[nodiscard]] double at(Nanos elapsed) const;
    [[nodiscard]] double highest() const;
    /// Returns when the next sample starts.
    [[nodiscard]] Nanos next_after(Nanos elapsed) const;
    [[nodiscard]] double samples_within(Seconds duration) const;

private:
    [[nodiscard]] std::size_t index_at(Nanos elapsed) const;

    std::vector<Nanos> ends_;  ///< of each sample, in the first round
    std::vector<double> values_;
};

/// A name that the column of values may have.
struct SeriesHeading {
    std::string_view name;
    /// Converts a number of that column. Throws InputError with the cause and the remedy.
    double (*value_of)(double);
};

struct SeriesKind {
    std::string_view quantity;                ///< "temperature"
    std::span<const SeriesHeading> headings;  ///< a file without a header has the first
    bool reaches_thousands = false;
};

/// Parses CSV with a column of times and one of values. Throws InputError, which names `file`.
std::vector<TimeSeries::Point> parse_series_points(std::string_view text, std::string_view file,
                                                   const SeriesKind& kind);

/// Parses a series of fluxes, or of altitudes that it converts to fluxes.
TimeSeries parse_flux_series(std::string_view text, std::string_view file);

}  // namespace haof::simulation
