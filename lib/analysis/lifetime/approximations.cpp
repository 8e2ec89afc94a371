#include "analysis/lifetime/approximations.hpp"

#include <algorithm>
#include <numeric>

#include "model/wear.hpp"

namespace haof::inline analysis {

LoadSharing until_first_failure(LoadSharing system) {
    system.states.resize(1);
    std::ranges::fill(system.states.front().next, system_dead);
    return system;
}

LoadSharing at_worst_temperature(LoadSharing system) {
    for (FailureState& state : system.states) {
        for (std::size_t phase = 0; phase < system.phases.size(); ++phase) {
            const auto ageing =
                std::span{state.ageing_per_s}.subspan(phase * system.cores(), system.cores());
            std::ranges::replace_if(
                ageing, [](double per_s) { return per_s > 0; }, std::ranges::max(ageing));
        }
    }
    return system;
}

LoadSharing with_mean_ageing(LoadSharing system) {
    if (system.phases.size() == 1) {
        return system;
    }
    const Seconds cycle = std::accumulate(system.phases.begin(), system.phases.end(), Seconds{});
    for (StateIndex state = 0; state < system.states.size(); ++state) {
        std::vector<double> mean(system.cores());
        for (std::size_t phase = 0; phase < system.phases.size(); ++phase) {
            for (CoreIndex core = 0; core < mean.size(); ++core) {
                mean[core] += system.phases[phase] / cycle * system.ageing(state, phase)[core];
            }
        }
        system.states[state].ageing_per_s = std::move(mean);
    }
    system.phases = {forever};
    return system;
}

Seconds sum_of_mttfs(const LoadSharing& system) {
    const LoadSharing steady = with_mean_ageing(system);
    const WearConstants weibull{.weibull_slope = steady.slope};
    const double mean_life = age_of_mean_life(steady.slope);
    std::vector<double> age = steady.initial_age;
    std::vector<Seconds> left(age.size());
    Seconds sum{};
    for (StateIndex state = 0; state != system_dead;) {
        const std::span<const double> ageing = steady.ageing(state, 0);
        for (CoreIndex core = 0; core < age.size(); ++core) {
            left[core] = remaining_life(weibull, age[core] / mean_life, ageing[core] / mean_life);
        }
        const auto least = std::ranges::min_element(left);
        for (CoreIndex core = 0; core < age.size(); ++core) {
            age[core] += ageing[core] * least->count();
        }
        sum += *least;
        state = steady.states[state].next[least - left.begin()];
    }
    return sum;
}

}  // namespace haof::analysis
