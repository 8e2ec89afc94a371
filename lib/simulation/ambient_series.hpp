// The ambient temperature of a simulation over time, and the CSV file that gives it.
#pragma once

#include "simulation/time_series.hpp"

namespace haof::inline simulation {

struct AmbientSample {
    Seconds time{};
    Kelvin temperature;
};

/// A TimeSeries of temperatures.
class AmbientSeries {
public:
    /// Takes at least one sample, in order of time. The first is at the simulation's start.
    explicit AmbientSeries(const std::vector<AmbientSample>& samples);

    [[nodiscard]] Kelvin at(Seconds elapsed) const;

private:
    TimeSeries kelvin_;
};

/// Parses CSV with a time column and a temperature column. Throws InputError, which names `file`.
AmbientSeries parse_ambient_series(std::string_view text, std::string_view file);

}  // namespace haof::simulation
