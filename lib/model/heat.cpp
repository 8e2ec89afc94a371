#include "model/heat.hpp"

#include <cmath>

namespace haof {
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
    package_kelvin_ = system.profile.package.kelvin_per_watt * total_watts;
}

void HeatState::advance(const System& system, std::span<const Usage> usage, Seconds elapsed) {
    const HeatState settled{system, usage};
    package_kelvin_ = approach(package_kelvin_, settled.package_kelvin_, elapsed,
                               system.profile.package.time_constant);
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        core_kelvin_[core] = approach(core_kelvin_[core], settled.core_kelvin_[core], elapsed,
                                      cluster_of(system, core).core_time_constant);
    }
}

}  // namespace haof
