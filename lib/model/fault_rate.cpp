#include "model/fault_rate.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "model/thermal_formula.hpp"

namespace haof::inline model {

OperatingConditions reference_conditions(double top_volts) {
    return {top_volts, 25, sea_level_flux};
}

void use_learned_model(System& system, const LearnedModel& model) {
    double top_volts = 0;
    for (const Cluster& cluster : system.profile.clusters) {
        top_volts = std::max(top_volts, cluster.steps.back().volts);
    }
    SoftErrors& errors = system.soft_errors;
    errors.learned = std::make_shared<const LearnedModel>(model);
    errors.learned_reference_cm2 = model.cross_section_cm2(reference_conditions(top_volts));
    errors.temperature = idle_temperature(system);
}

Kelvin idle_temperature(const System& system) {
    return steady_temperature(system.ambient, {}, idle_package_heat(system));
}

std::optional<std::string> beyond_training(const System& system) {
    const SoftErrors& errors = system.soft_errors;
    if (!errors.learned) {
        return std::nullopt;
    }
    OperatingConditions now{errors.learned->volts.low, errors.temperature.celsius(), errors.flux};
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const auto [lowest, highest] = allowed_steps(system, core);
        for (const StepIndex step : {lowest, highest}) {
            const double volts = cluster_of(system, core).steps[step].volts;
            now.volts = errors.learned->volts.holds(volts) ? now.volts : volts;
        }
    }
    return beyond_training(*errors.learned, now);
}

double top_fault_rate_per_s(const System& system) {
    double rate_per_s = 0;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system, core);
        rate_per_s =
            std::max(rate_per_s, fault_rate_per_s(system.soft_errors, cluster, cluster.top_step()));
    }
    return rate_per_s;
}

}  // namespace haof::model
