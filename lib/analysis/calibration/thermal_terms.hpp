// Once its time constants are chosen, the thermal model is linear in all its other unknowns. This
// file turns a thermal trace into the terms of that linear model, for the search in
// thermal_search.hpp.

#pragma once

#include "analysis/calibration/thermal_trace.hpp"
#include "math/least_squares.hpp"

namespace haof::inline analysis::thermal {

/// These are the indices of the terms, each named for its coefficient. A sensor's reading in
/// Celsius is the weighted sum of the terms.
inline constexpr std::size_t ambient_celsius = 0;
inline constexpr std::size_t slow_kelvin_at_start = 1;
inline constexpr std::size_t fast_kelvin_at_start = 2;
inline constexpr std::size_t core_kelvin_per_watt_at_start = 3;
inline constexpr std::size_t slow_kelvin_per_watt = 4;
inline constexpr std::size_t fast_kelvin_per_watt = 5;
constexpr std::size_t core_kelvin_per_watt(ClusterIndex cluster) {
    return 6 + cluster;
}

/// The time constants of the model's first-order lags.
struct Lags {
    Seconds slow;
    Seconds fast;
    std::vector<Seconds> cores;  ///< by cluster
};

/// Returns the observations of each fold. The terms come from power alone, never from an earlier
/// reading.
std::vector<Observations> observe(const ThermalTrace& trace, const Lags& lags);

}  // namespace haof::analysis::thermal
