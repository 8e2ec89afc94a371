// Fits the power constants of a board profile to the CPU rail's readings in a recording. This is
// the first half of `haofctl calibrate`, and thermal_fit.hpp is the second.

#pragma once

#include <span>

#include "analysis/calibration/activity.hpp"
#include "analysis/calibration/fit_quality.hpp"

namespace haof::inline analysis {

struct PowerFit {
    BoardProfile profile;
    /// A cluster's busy_watts is listed for its top step only.
    std::vector<FittedConstant> constants;
    FitErrors errors_watts;
};

/// Fits the idle watts, and for each cluster one factor on the power that work adds: one rail for
/// all cores cannot show more. Returns std::nullopt if too few samples have the CPUs' power.
std::optional<PowerFit> fit_power(const BoardProfile& profile, std::span<const Activity> log);

}  // namespace haof::analysis
