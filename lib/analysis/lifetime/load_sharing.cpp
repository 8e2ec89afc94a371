#include "analysis/lifetime/load_sharing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "base/errors.hpp"

namespace haof::inline analysis {
namespace {

/// This limit admits every subset of 16 cores.
constexpr std::size_t max_surviving_sets = 1U << 16U;

std::size_t cores_alive(std::span<const double> ageing_per_s) {
    return ageing_per_s.size() - std::ranges::count(ageing_per_s, 0.0);
}

}  // namespace

double age_of_mean_life(double slope) {
    return std::tgamma(1 + 1 / slope);
}

std::vector<CoreSet> surviving_sets(CoreSet start, const std::function<bool(CoreSet)>& works) {
    std::vector<CoreSet> sets{start};
    std::map<CoreSet, StateIndex> tried;
    for (std::size_t done = 0; done < sets.size(); ++done) {
        const CoreSet alive = sets[done];
        for (CoreSet left = alive; left != 0; left &= left - 1) {
            const CoreSet fewer = alive & ~core_bit(std::countr_zero(left));
            if (fewer != 0 && tried.try_emplace(fewer).second && works(fewer)) {
                sets.push_back(fewer);
            }
        }
        if (sets.size() > max_surviving_sets) {
            throw InputError{fmt::format(
                "{} cores can fail in over {} ways that the system survives; give --min-alive {}",
                std::popcount(start), max_surviving_sets, std::popcount(alive))};
        }
    }
    return sets;
}

std::vector<FailureState> states_of_sets(
    std::size_t cores, std::span<const CoreSet> sets,
    const std::function<std::vector<double>(CoreSet)>& ageing_per_s) {
    std::map<CoreSet, StateIndex> index;
    for (const CoreSet alive : sets) {
        index.try_emplace(alive, static_cast<StateIndex>(index.size()));
    }
    std::vector<FailureState> states;
    for (const CoreSet alive : sets) {
        FailureState state{ageing_per_s(alive), std::vector(cores, system_dead)};
        for (CoreIndex core = 0; core < cores; ++core) {
            const auto fewer = index.find(alive & ~core_bit(core));
            if (fewer != index.end() && fewer->first != alive) {
                state.next[core] = fewer->second;
            }
        }
        states.push_back(std::move(state));
    }
    return states;
}

FatalFailures fatal_failures(const LoadSharing& system) {
    const std::size_t at_first = cores_alive(system.ageing(0, 0));
    FatalFailures fatal{at_first, 0};
    for (StateIndex state = 0; state < system.states.size(); ++state) {
        const std::span<const double> ageing = system.ageing(state, 0);
        const std::size_t failures = at_first - cores_alive(ageing) + 1;
        for (CoreIndex core = 0; core < ageing.size(); ++core) {
            if (ageing[core] > 0 && system.states[state].next[core] == system_dead) {
                fatal = {std::min(fatal.fewest, failures), std::max(fatal.most, failures)};
            }
        }
    }
    return fatal;
}

}  // namespace haof::analysis
