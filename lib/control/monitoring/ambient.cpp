#include "control/monitoring/ambient.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline control {
namespace {

/// This time constant evens out a sensor's half-kelvin steps, and still follows a real change
/// within an epoch.
constexpr Seconds smoothing{4};

}  // namespace

double sensed_rise_kelvin(const System& system, const HeatState& heat, CoreIndex core) {
    double rise = heat.rise_kelvin(core);
    if (!cluster_of(system, core).sensor.empty()) {
        for (CoreIndex other = 0; other < system.cores.size(); ++other) {
            if (system.cores[other].cluster == system.cores[core].cluster) {
                rise = std::max(rise, heat.rise_kelvin(other));
            }
        }
    }
    return rise;
}

std::vector<Usage> idle_usage(const System& system) {
    return planned_usage(system, Plan{std::vector<Assignment>(system.tasks.size())});
}

AmbientEstimate::AmbientEstimate(const System& system, const BoardReading& first)
    : heat_(system, idle_usage(system)), ambient_(system.cores.size(), system.ambient) {
    blend(system, first, 1);
}

void AmbientEstimate::update(const System& system, const BoardReading& reading,
                             std::span<const Usage> usage, Seconds elapsed) {
    heat_.advance(system, usage, elapsed);
    blend(system, reading, -std::expm1(-(elapsed / smoothing)));
}

void AmbientEstimate::blend(const System& system, const BoardReading& reading, double weight) {
    std::optional<Kelvin> warmest;
    for (CoreIndex core = 0; core < ambient_.size(); ++core) {
        if (const std::optional<Kelvin> measured = reading.cores[core].temperature) {
            const double seen = measured->value - sensed_rise_kelvin(system, heat_, core);
            ambient_[core].value += weight * (seen - ambient_[core].value);
            warmest = std::max(ambient_[core], warmest.value_or(ambient_[core]));
        }
    }
    // A core without a reading shares the chip with those that have one.
    for (CoreIndex core = 0; core < ambient_.size(); ++core) {
        if (!reading.cores[core].temperature) {
            ambient_[core] = warmest.value_or(ambient_[core]);
        }
    }
}

void AmbientEstimate::correct(System& system) const {
    system.ambient = std::ranges::min(ambient_);
    for (CoreIndex core = 0; core < ambient_.size(); ++core) {
        system.cores[core].sensor_offset_kelvin = ambient_[core].value - system.ambient.value;
    }
}

Kelvin AmbientEstimate::core_temperature(const System& system, CoreIndex core,
                                         std::optional<Kelvin> sensed) const {
    const double ambient =
        sensed ? sensed->value - sensed_rise_kelvin(system, heat_, core) : ambient_[core].value;
    return {ambient + heat_.rise_kelvin(core)};
}

}  // namespace haof::control
