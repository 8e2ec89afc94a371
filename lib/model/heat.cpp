#include "model/heat.hpp"

#include <cmath>

namespace haof::inline model {
namespace {

double approach(double now, double settled, Seconds elapsed, Seconds time_constant) {
    return settled + (now - settled) * std::exp(-(elapsed / time_constant));
}

}  // namespace

double core_watts(const Cluster& cluster, const Usage& usage) {
    double watts = (1 - usage.utilization()) * cluster.idle_watts;
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        watts += usage.busy_share[step] * cluster.steps[step].busy_watts;
    }
    return watts;
}

HeatState::HeatState(const System& system, std::span<const Usage> usage)
    : core_kelvin_(usage.size()) {
    double total_watts = system.profile.package.other_watts;
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        const Cluster& cluster = cluster_of(system, core);
        const double watts = core_watts(cluster, usage[core]);
        core_kelvin_[core] = cluster.core_kelvin_per_watt * watts;
        total_watts += watts;
    }
    const PackageThermal& package = system.profile.package;
    fast_kelvin_ = package.fast_share * package.kelvin_per_watt * total_watts;
    slow_kelvin_ = package.kelvin_per_watt * total_watts - fast_kelvin_;
}

void HeatState::advance(const System& system, std::span<const Usage> usage, Seconds elapsed) {
    const HeatState settled{system, usage};
    const PackageThermal& package = system.profile.package;
    slow_kelvin_ = approach(slow_kelvin_, settled.slow_kelvin_, elapsed, package.time_constant);
    fast_kelvin_ =
        approach(fast_kelvin_, settled.fast_kelvin_, elapsed, package.fast_time_constant);
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        core_kelvin_[core] = approach(core_kelvin_[core], settled.core_kelvin_[core], elapsed,
                                      cluster_of(system, core).core_time_constant);
    }
}

}  // namespace haof::inline model
