#include "analysis/lifetime/trial_tables.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline analysis {
namespace {

/// Clamps a number so that its products and quotients with a core's endurance stay finite and
/// normal.
float within_range(double positive) {
    return static_cast<float>(std::clamp(positive, 1e-15, 1e15));
}

/// Returns the geometric mean of the least and the greatest Weibull scale.
Seconds typical_scale(const LoadSharing& system) {
    double slowest = forever.count();
    double fastest = 0;
    for (const FailureState& state : system.states) {
        for (const double per_s : state.ageing_per_s) {
            slowest = per_s > 0 ? std::min(slowest, per_s) : slowest;
            fastest = std::max(fastest, per_s);
        }
    }
    return Seconds{1 / (std::sqrt(slowest) * std::sqrt(fastest))};
}

}  // namespace

TrialTables::TrialTables(const LoadSharing& system)
    : unit(typical_scale(system)),
      cores(system.cores()),
      slope(static_cast<float>(system.slope)),
      dead_row(static_cast<std::int32_t>(system.states.size() * cores)) {
    for (const double age : system.initial_age) {
        initial_age.push_back(static_cast<float>(age));
        initial_hazard.push_back(static_cast<float>(std::min(std::pow(age, system.slope), 1e30)));
    }
    for (const FailureState& state : system.states) {
        for (const StateIndex next : state.next) {
            next_row.push_back(next == system_dead ? dead_row
                                                   : static_cast<std::int32_t>(next * cores));
        }
    }
    next_row.insert(next_row.end(), cores, dead_row);

    for (std::size_t phase = 0; phase < system.phases.size(); ++phase) {
        for (StateIndex state = 0; state < system.states.size(); ++state) {
            for (const double per_s : system.ageing(state, phase)) {
                ageing.push_back(per_s > 0 ? within_range(per_s * unit.count()) : 0);
            }
        }
        ageing.insert(ageing.end(), cores, 1);
        if (system.phases.size() > 1) {
            cycle += phases.emplace_back(within_range(system.phases[phase] / unit));
        }
    }
}

}  // namespace haof::analysis
