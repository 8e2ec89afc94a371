// The model that every lifetime method works on: cores that wear out one by one, while the
// survivors take over the load and so age faster. It follows CALIPER, a published lifetime
// estimator for multicore chips. A model is built from a configuration, a history or a CALIPER
// table, and solved by monte_carlo.hpp or exact.hpp.

#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "base/units.hpp"

namespace haof::inline analysis {

/// Bit i stands for core i.
using CoreSet = std::uint64_t;
inline constexpr std::size_t max_sharing_cores = 64;

constexpr CoreSet core_bit(CoreIndex core) {
    return CoreSet{1} << core;
}

constexpr CoreSet first_cores(std::size_t count) {
    return count < max_sharing_cores ? core_bit(count) - 1 : ~CoreSet{0};
}

using StateIndex = std::uint32_t;  ///< into LoadSharing::states
/// A failure that the system does not survive leads to this pseudo-state.
inline constexpr StateIndex system_dead = std::numeric_limits<StateIndex>::max();

/// How the survivors age after some failures: CALIPER's operating configuration.
struct FailureState {
    /// This is the reciprocal of the Weibull scale, at phase * cores + core. It is positive for a
    /// core that is alive, and 0 for one that has failed.
    std::vector<double> ageing_per_s;
    /// This is the state that follows the failure of each core, or system_dead.
    std::vector<StateIndex> next;
};

/// Weibull cores that share a load. A core of age x is alive with the chance exp(-x^slope), and
/// keeps its age when the load moves (CALIPER's Eq. 5).
struct LoadSharing {
    double slope = 2;
    std::vector<double> initial_age;  ///< by core
    /// These are the durations of the workloads, which repeat from time 0 whatever fails.
    std::vector<Seconds> phases{forever};
    /// The first state is the initial one. Each failure leads to a state with one core fewer.
    std::vector<FailureState> states;

    [[nodiscard]] std::size_t cores() const { return initial_age.size(); }
    [[nodiscard]] std::span<const double> ageing(StateIndex state, std::size_t phase) const {
        return std::span{states[state].ageing_per_s}.subspan(phase * cores(), cores());
    }
};

/// Returns the age of a core whose damage, which is counted in mean lives, is 1.
double age_of_mean_life(double slope);

/// Returns `start` and the sets of cores that failures can leave of it while the system `works`,
/// largest first. Throws InputError if they are too many to list.
std::vector<CoreSet> surviving_sets(CoreSet start, const std::function<bool(CoreSet)>& works);

/// Returns a state for each of `sets`, for a system in which the order of failures makes no
/// difference.
std::vector<FailureState> states_of_sets(
    std::size_t cores, std::span<const CoreSet> sets,
    const std::function<std::vector<double>(CoreSet)>& ageing_per_s);

/// The fewest and the most failures that end a system.
struct FatalFailures {
    std::size_t fewest = 0;
    std::size_t most = 0;
};

FatalFailures fatal_failures(const LoadSharing& system);

}  // namespace haof::analysis
