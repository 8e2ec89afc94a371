// The input of the thermal fit: power and temperatures over time. `haofctl calibrate` builds it
// from a board's recording or from a pair of HotSpot traces.

#pragma once

#include <span>
#include <string>

#include "analysis/calibration/activity.hpp"
#include "analysis/logs/hotspot.hpp"

namespace haof::inline analysis {

/// Power going in and temperatures coming out, whatever recorded them.
struct ThermalTrace {
    /// A sensor reads the hottest of its cores.
    struct Sensor {
        ClusterIndex cluster = 0;
        std::vector<std::size_t> cores;  ///< indices into Interval::core_watts
    };

    struct Interval {
        Seconds length{};
        double package_watts = 0;
        std::vector<double> core_watts;
        /// These are the readings at the end of the interval, by sensor.
        std::vector<std::optional<Kelvin>> temperatures;

        [[nodiscard]] bool has_reading() const;
    };

    std::vector<Sensor> sensors;
    std::vector<Interval> intervals;
    /// This is the mean power of all but the worker cores, if the whole package was measured.
    std::optional<double> other_watts;
    std::optional<Kelvin> ambient;  ///< std::nullopt if the fit must find it
    bool may_start_cold = false;    ///< true for a simulation, but not for a running board

    [[nodiscard]] Seconds length() const;
};

/// Converts a board's recording. The measured power is divided among the cores in the proportions
/// that the profile predicts.
ThermalTrace thermal_trace(const BoardProfile& profile, std::span<const Activity> log);

/// Returns the blocks that stand for cores: those called core* or cpu*, or all blocks if there are
/// no such names.
std::vector<std::string> core_blocks(const HotSpotTrace& trace);

/// Converts HotSpot's traces. `cores` names a block for each of the profile's CPUs, lowest first.
/// Throws InputError.
ThermalTrace thermal_trace(const BoardProfile& profile, const HotSpotTrace& watts,
                           const HotSpotTrace& kelvin, std::span<const std::string> cores,
                           Seconds interval);

}  // namespace haof::analysis
