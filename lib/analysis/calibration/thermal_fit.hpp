// Fits the thermal resistances and time constants of a board profile to a trace of power and
// temperature. This is the second half of `haofctl calibrate`, after power_fit.hpp.

#pragma once

#include "analysis/calibration/fit_quality.hpp"
#include "analysis/calibration/thermal_trace.hpp"

namespace haof::inline analysis {

struct ThermalFit {
    BoardProfile profile;
    std::vector<FittedConstant> constants;
    Kelvin ambient;
    bool assumed_cold_start = false;
    FitErrors errors_kelvin;
};

/// Fits the constants that the trace determines, and keeps the others. The ambient is taken to be
/// constant. Throws InputError if there are too few readings.
ThermalFit fit_thermal(const BoardProfile& profile, const ThermalTrace& trace);

}  // namespace haof::analysis
