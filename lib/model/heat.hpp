// Models the power and the temperature of the worker cores. Plans are scored with the steady state,
// and a modelled board follows the transient.
#pragma once

#include <span>
#include <vector>

#include "model/usage.hpp"

namespace haof::inline model {

/// Returns the mean power of one core of the cluster under that usage.
double core_watts(const Cluster& cluster, const Usage& usage);

/// Tracks the worker cores' temperature rise over ambient, as one package term and one term per
/// core, each with a first-order lag.
class HeatState {
public:
    /// Starts in the steady state of `usage`, which has an entry for each core.
    HeatState(const System& system, std::span<const Usage> usage);

    void advance(const System& system, std::span<const Usage> usage, Seconds elapsed);

    [[nodiscard]] double rise_kelvin(CoreIndex core) const {
        return slow_kelvin_ + fast_kelvin_ + core_kelvin_[core];
    }

    [[nodiscard]] Kelvin temperature(const System& system, CoreIndex core) const {
        return {system.ambient.value + system.cores[core].sensor_offset_kelvin + rise_kelvin(core)};
    }

private:
    double slow_kelvin_ = 0;  ///< the slow part of the package term
    double fast_kelvin_ = 0;
    std::vector<double> core_kelvin_;
};

}  // namespace haof::model
