#pragma once

// Once its time constants are chosen, the model of heat is linear in all its other unknowns.

#include "calibration/heat_record.hpp"
#include "calibration/least_squares.hpp"

namespace haof::thermal {

/// What each term's coefficient is. A sensor's reading in Celsius is their weighted sum.
inline constexpr std::size_t ambient_celsius = 0;
inline constexpr std::size_t slow_kelvin_at_start = 1;
inline constexpr std::size_t fast_kelvin_at_start = 2;
inline constexpr std::size_t core_kelvin_per_watt_at_start = 3;
inline constexpr std::size_t slow_kelvin_per_watt = 4;
inline constexpr std::size_t fast_kelvin_per_watt = 5;
constexpr std::size_t core_kelvin_per_watt(ClusterIndex cluster) {
    return 6 + cluster;
}

struct Lags {
    Seconds slow;
    Seconds fast;
    std::vector<Seconds> cores;  ///< by cluster
};

/// The readings of each stretch. The terms come from power alone, never from an earlier reading.
std::vector<Observations> observe(const HeatRecord& record, const Lags& lags);

}  // namespace haof::thermal
