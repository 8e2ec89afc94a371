#pragma once

#include <string_view>
#include <vector>

#include "model/units.hpp"

namespace haof {

struct AmbientSample {
    Seconds time{};
    Kelvin temperature;
};

/// Ambient temperature over time. Each sample holds until the next, the last for as long as the
/// one before it, and then the profile repeats.
class AmbientProfile {
public:
    /// At least one sample, in order of time. The first is at the simulation's start.
    explicit AmbientProfile(std::vector<AmbientSample> samples);

    [[nodiscard]] Kelvin at(Seconds elapsed) const;

private:
    std::vector<AmbientSample> samples_;
    Seconds length_{};
};

/// From CSV with a time and a temperature column. Throws InputError, which names `file`.
AmbientProfile parse_ambient_profile(std::string_view text, std::string_view file);

}  // namespace haof
