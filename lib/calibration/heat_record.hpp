#pragma once

#include <span>
#include <string>

#include "calibration/activity.hpp"
#include "trace/hotspot.hpp"

namespace haof {

/// Power going in and temperatures coming out, whatever recorded them.
struct HeatRecord {
    /// It reads the hottest of its cores.
    struct Sensor {
        ClusterIndex cluster = 0;
        std::vector<std::size_t> cores;  ///< into Interval::core_watts
    };

    struct Interval {
        Seconds length{};
        double package_watts = 0;
        std::vector<double> core_watts;
        std::vector<std::optional<Kelvin>> temperatures;  ///< at its end, by sensor

        [[nodiscard]] bool has_reading() const;
    };

    std::vector<Sensor> sensors;
    std::vector<Interval> intervals;
    std::optional<double> other_watts;  ///< the mean, where the whole package was measured
    std::optional<Kelvin> ambient;      ///< where it is known
    bool may_start_cold = false;        ///< a simulation can; a running board cannot

    [[nodiscard]] Seconds length() const;
};

/// Measured power is shared among the cores as the profile's watts have it.
HeatRecord heat_record(const Profile& profile, std::span<const Activity> log);

/// The blocks that stand for cores: those called core* or cpu*, or all where none is.
std::vector<std::string> core_blocks(const HotSpotTrace& trace);

/// `cores` names a block for each of the profile's CPUs, lowest first. Throws InputError.
HeatRecord heat_record(const Profile& profile, const HotSpotTrace& watts,
                       const HotSpotTrace& kelvin, std::span<const std::string> cores,
                       Seconds interval);

}  // namespace haof
