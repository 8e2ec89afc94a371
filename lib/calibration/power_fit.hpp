#pragma once

#include <span>

#include "calibration/activity.hpp"
#include "calibration/evidence.hpp"

namespace haof {

struct PowerFit {
    Profile profile;
    std::vector<Constant> constants;  ///< a cluster's busy_watts stands for that of its top step
    FitErrors errors_watts;
};

/// Fits the idle watts, and for each cluster one factor on what work adds to them: one rail for
/// all cores cannot show more. Nothing where the CPUs' power was not recorded.
std::optional<PowerFit> fit_power(const Profile& profile, std::span<const Activity> log);

}  // namespace haof
