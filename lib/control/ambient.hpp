#pragma once

#include <optional>
#include <span>
#include <vector>

#include "control/reading.hpp"
#include "model/heat.hpp"

namespace haof {

/// The rise that the core's sensor should show: a cluster's one sensor reads its hottest core.
double sensed_rise_kelvin(const System& system, const HeatState& heat, CoreIndex core);

/// Every core idle at its lowest step.
std::vector<Usage> idle_usage(const System& system);

/// Runs the heat model beside the board and takes what the sensors read above it for ambient.
/// Heat that the model knows nothing of so enters the plan, and the plan's own heat, which is
/// still on its way for minutes after a change, is not counted twice.
class AmbientEstimate {
public:
    AmbientEstimate(const System& system, const BoardReading& first);

    void update(const System& system, const BoardReading& reading, std::span<const Usage> usage,
                Seconds elapsed);

    /// Sets `ambient` and each core's `extra_kelvin`.
    void correct(System& system) const;

    [[nodiscard]] Kelvin ambient(CoreIndex core) const { return ambient_[core]; }

    /// The core's own temperature: what its cluster's sensor reads, less the lead that the model
    /// gives the hottest core there. Without a reading, the model's alone.
    [[nodiscard]] Kelvin core_temperature(const System& system, CoreIndex core,
                                          std::optional<Kelvin> sensed) const;

private:
    void blend(const System& system, const BoardReading& reading, double weight);

    HeatState heat_;
    std::vector<Kelvin> ambient_;
};

}  // namespace haof
