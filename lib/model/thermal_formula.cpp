#include "model/thermal_formula.hpp"

namespace haof::inline model {

HeatSource package_heat(const System& system, std::span<const HeatSource> sources) {
    double watts = 0;
    for (const HeatSource& source : sources) {
        watts += source.watts;
    }
    return package_heat(system, watts);
}

HeatSource idle_package_heat(const System& system) {
    const auto idle_watts = [&](CoreIndex core) { return cluster_of(system, core).idle_watts; };
    return package_heat(system, heat_sources(system, idle_watts));
}

}  // namespace haof::model
