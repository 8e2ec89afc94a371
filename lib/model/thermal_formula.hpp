// Holds the thermal formula, which the planners, the modelled board and the calibration all use.
// Each heat source is warmer than the package by its own watts times its own resistance, and the
// package is warmer than ambient by the watts of all sources times the package's resistance.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "model/system.hpp"

namespace haof::inline model {

/// Describes heat that leaves through one thermal resistance.
struct HeatSource {
    double watts = 0;
    double kelvin_per_watt = 0;  ///< the resistance to the package, or the package's to ambient

    [[nodiscard]] double rise_kelvin() const { return kelvin_per_watt * watts; }
};

/// Lists everything that heats the package. A new kind of source is added here. The worker cores
/// come last, in order, and `watts_of` gives the power of each from its CoreIndex.
template <typename WattsOf>
std::vector<HeatSource> heat_sources(const System& system, WattsOf watts_of) {
    std::vector<HeatSource> sources{{.watts = system.profile.package.other_watts}};
    sources.reserve(sources.size() + system.cores.size());
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        sources.push_back({watts_of(core), cluster_of(system, core).core_kelvin_per_watt});
    }
    return sources;
}

/// Returns the package as a source in its turn, which passes `watts` on to ambient.
inline HeatSource package_heat(const System& system, double watts) {
    return {watts, system.profile.package.kelvin_per_watt};
}

/// Returns the package's heat when it passes on that of all the sources.
HeatSource package_heat(const System& system, std::span<const HeatSource> sources);

/// Returns the package's heat while no task runs.
HeatSource idle_package_heat(const System& system);

/// Returns the temperature at which `source` settles, where `base` is what it would be without
/// these watts. The formula is linear, so the watts may be totals over ambient, or changes to any
/// steady state. The search of haof+ depends on the order of the sum, down to its rounding.
inline Kelvin steady_temperature(Kelvin base, HeatSource source, HeatSource package) {
    return {base.value + source.rise_kelvin() + package.rise_kelvin()};
}

/// Returns the share of the way to its steady state that a first-order lag has left after
/// `elapsed`.
inline double lag_decay(Seconds elapsed, Seconds time_constant) {
    return std::exp(-(elapsed / time_constant));
}

/// Moves a first-order lag from `now` towards `settled`. `decay` comes from lag_decay().
inline double lag_step(double now, double settled, double decay) {
    return settled + (now - settled) * decay;
}

}  // namespace haof::model
