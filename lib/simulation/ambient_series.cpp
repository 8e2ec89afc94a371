#include "simulation/ambient_series.hpp"

#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"

namespace haof::inline simulation {
namespace {

double checked_celsius(double celsius) {
    constexpr double coldest = -100;
    constexpr double hottest = 150;
    if (celsius < coldest || celsius > hottest) {
        throw InputError{fmt::format("{:g} is not between {:g} and {:g}; give degrees Celsius",
                                     celsius, coldest, hottest)};
    }
    return celsius;
}

constexpr std::array<SeriesHeading, 7> celsius_headings{{{"celsius", checked_celsius},
                                                         {"ambient_celsius", checked_celsius},
                                                         {"ambient", checked_celsius},
                                                         {"temperature", checked_celsius},
                                                         {"temperature_c", checked_celsius},
                                                         {"temp", checked_celsius},
                                                         {"temp_c", checked_celsius}}};

std::vector<TimeSeries::Point> points_of(const std::vector<AmbientSample>& samples) {
    std::vector<TimeSeries::Point> points;
    points.reserve(samples.size());
    for (const auto& [time, temperature] : samples) {
        points.push_back({time, temperature.value});
    }
    return points;
}

}  // namespace

AmbientSeries::AmbientSeries(const std::vector<AmbientSample>& samples)
    : kelvin_(points_of(samples)) {}

Kelvin AmbientSeries::at(Seconds elapsed) const {
    return {kelvin_.at(std::chrono::round<Nanos>(elapsed))};
}

AmbientSeries parse_ambient_series(std::string_view text, std::string_view file) {
    std::vector<AmbientSample> samples;
    for (const auto& [time, celsius] :
         parse_series_points(text, file, {"temperature", celsius_headings})) {
        samples.push_back({time, Kelvin::from_celsius(celsius)});
    }
    return AmbientSeries{samples};
}

}  // namespace haof::simulation
