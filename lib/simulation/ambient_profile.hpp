// The ambient temperature of a simulation over time, and the CSV file that gives it.
#pragma once

#include "simulation/step_profile.hpp"

namespace haof {

struct AmbientSample {
    Seconds time{};
    Kelvin temperature;
};

/// A TimeSeries of temperatures.
class AmbientProfile {
public:
    /// Takes at least one sample, in order of time. The first is at the simulation's start.
    explicit AmbientProfile(const std::vector<AmbientSample>& samples);

    [[nodiscard]] Kelvin at(Seconds elapsed) const;

private:
    StepProfile kelvin_;
};

/// Parses CSV with a time column and a temperature column. Throws InputError, which names `file`.
AmbientProfile parse_ambient_profile(std::string_view text, std::string_view file);

}  // namespace haof
