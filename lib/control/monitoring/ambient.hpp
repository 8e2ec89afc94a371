// Estimates the ambient temperature from the board's sensors. No board measures it, but the heat
// model needs it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "control/reading.hpp"
#include "model/heat.hpp"

namespace haof::inline control {

/// Returns the rise above ambient that the core's sensor should show. A cluster's one sensor reads
/// its hottest core.
double sensed_rise_kelvin(const System& system, const HeatState& heat, CoreIndex core);

/// Returns the usage of a board on which every core idles at its lowest step.
std::vector<Usage> idle_usage(const System& system);

/// Runs the heat model beside the board, and attributes to ambient whatever the sensors read above
/// the model. Heat that the model does not know of therefore enters the plan. The plan's own heat,
/// which goes on building up for minutes after a change, is not counted twice.
class AmbientEstimate {
public:
    AmbientEstimate(const System& system, const BoardReading& first);

    void update(const System& system, const BoardReading& reading, std::span<const Usage> usage,
                Seconds elapsed);

    /// Sets the system's `ambient` and each core's `sensor_offset_kelvin`.
    void correct(System& system) const;

    [[nodiscard]] Kelvin ambient(CoreIndex core) const { return ambient_[core]; }

    /// Returns the core's own temperature: what its cluster's sensor reads, less the lead that the
    /// model gives the hottest core there. Without a reading it returns the model's temperature.
    [[nodiscard]] Kelvin core_temperature(const System& system, CoreIndex core,
                                          std::optional<Kelvin> sensed) const;

private:
    void blend(const System& system, const BoardReading& reading, double weight);

    HeatState heat_;
    std::vector<Kelvin> ambient_;
};

}  // namespace haof::control
