#include "model/heat.hpp"

#include <algorithm>

#include "model/thermal_formula.hpp"

namespace haof::inline model {

double core_watts(const Cluster& cluster, const Usage& usage) {
    double watts = (1 - usage.utilization()) * cluster.idle_watts;
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        watts += usage.busy_share[step] * cluster.steps[step].busy_watts;
    }
    return watts;
}

HeatState::HeatState(const System& system, std::span<const Usage> usage)
    : core_kelvin_(usage.size()) {
    const std::vector<HeatSource> sources = heat_sources(
        system, [&](CoreIndex core) { return core_watts(cluster_of(system, core), usage[core]); });
    std::ranges::transform(std::span{sources}.last(usage.size()), core_kelvin_.begin(),
                           &HeatSource::rise_kelvin);
    const HeatSource package = package_heat(system, sources);
    const double fast_share = system.profile.package.fast_share;
    fast_kelvin_ = HeatSource{package.watts, fast_share * package.kelvin_per_watt}.rise_kelvin();
    slow_kelvin_ = package.rise_kelvin() - fast_kelvin_;
}

void HeatState::advance(const System& system, std::span<const Usage> usage, Seconds elapsed) {
    const HeatState settled{system, usage};
    const PackageThermal& package = system.profile.package;
    const auto approach = [&](double& kelvin, double settled_kelvin, Seconds time_constant) {
        kelvin = lag_step(kelvin, settled_kelvin, lag_decay(elapsed, time_constant));
    };
    approach(slow_kelvin_, settled.slow_kelvin_, package.time_constant);
    approach(fast_kelvin_, settled.fast_kelvin_, package.fast_time_constant);
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        approach(core_kelvin_[core], settled.core_kelvin_[core],
                 cluster_of(system, core).core_time_constant);
    }
}

}  // namespace haof::model
