#include "policy/haof_plus/wear_curves.hpp"

#include <algorithm>

#include "model/wear.hpp"

namespace haof::inline policy {

CoreCurves wear_curves(const System& system, CoreIndex core, Kelvin centre) {
    const Cluster& cluster = cluster_of(system, core);
    const Core& state = system.cores[core];
    const double life = remaining_life(system.profile.wear, state.damage, 1).count();
    const auto stresses_at = [&](double offset) {
        return step_stresses(system.profile.wear, cluster, {centre.value + offset});
    };
    const auto below = stresses_at(-1);
    const auto middle = stresses_at(0);
    const auto above = stresses_at(1);
    const auto curve = [&](StepIndex step, double StepStress::*rate) {
        const double low = below[step].*rate / life;
        const double level = middle[step].*rate / life;
        const double high = above[step].*rate / life;
        return WearCurve{level, (high - low) / 2, (high + low) / 2 - level};
    };

    const bool shared = shares_frequency(system, core);
    CoreCurves curves{centre};
    for (StepIndex step = 0; step < cluster.steps.size(); ++step) {
        const StepIndex held =
            std::min(std::max(shared ? step : 0, state.floor_step), cluster.top_step());
        WearCurve idle = curve(held, &StepStress::idle_per_s);
        WearCurve busy = curve(step, &StepStress::busy_per_s);
        busy.add(idle, -1);
        idle.level += state.cycling_per_s / life;
        curves.idle.push_back(idle);
        curves.busy.push_back(busy);
    }
    return curves;
}

}  // namespace haof::policy
