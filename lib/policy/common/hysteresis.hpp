// Decides whether a new plan is enough of a gain to replace the running one. It keeps sensor noise
// from switching plans back and forth.
#pragma once

#include "model/system.hpp"

namespace haof::inline policy {

/// This is the resolution of the TX2's sensors. It is worth about 4% of MTTF_P.
inline constexpr double sensor_error_kelvin = 0.5;

/// Returns whether `next` wins `min_gain` over `running`, or cools a plan that is over
/// max_temperature, and would be no worse were each sensor off by sensor_error_kelvin either way.
/// Noise of that size can therefore never make the way back look worthwhile too.
bool worth_changing(const System& system, const Plan& running, const Plan& next, double min_gain);

}  // namespace haof::policy
