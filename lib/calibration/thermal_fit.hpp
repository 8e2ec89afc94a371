#pragma once

#include "calibration/evidence.hpp"
#include "calibration/heat_record.hpp"

namespace haof {

struct ThermalFit {
    Profile profile;
    std::vector<Constant> constants;
    Kelvin ambient;
    bool assumed_cold_start = false;
    FitErrors errors_kelvin;
};

/// Fits the resistances and time constants that the record determines, and keeps the others.
/// Ambient is taken to be constant. Throws InputError where there are too few readings.
ThermalFit fit_thermal(const Profile& profile, const HeatRecord& record);

}  // namespace haof
