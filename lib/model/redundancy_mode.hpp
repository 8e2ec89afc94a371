// Defines the redundancy modes, which protect a job against soft errors by running it more than
// once. The planner, the dispatcher and the reliability model all take a mode's number of runs from
// here.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace haof::inline model {

/// Says how often a job runs. `single` runs once, and `retry` runs again after a detected fault.
/// `duplicate` and `triplicate` always run two or three times and compare the results. `vote` runs
/// twice, and a third time unless the two results agree.
enum class RedundancyMode : std::uint8_t { single, retry, duplicate, vote, triplicate };

inline constexpr std::array all_modes{RedundancyMode::single, RedundancyMode::retry,
                                      RedundancyMode::duplicate, RedundancyMode::vote,
                                      RedundancyMode::triplicate};

/// No job runs more often than this, its spare run included.
inline constexpr std::size_t max_runs = 3;

/// Returns the number of runs that every job makes, which leaves out a spare run.
constexpr std::size_t copy_count(RedundancyMode mode) {
    return mode == RedundancyMode::triplicate                                  ? 3
           : mode == RedundancyMode::duplicate || mode == RedundancyMode::vote ? 2
                                                                               : 1;
}

/// Returns whether each job makes several runs and compares their results.
constexpr bool compares_results(RedundancyMode mode) {
    return copy_count(mode) > 1;
}

/// Returns whether time for a spare run is reserved beside the first copy. Such a mode keeps all
/// its runs on one core at one frequency.
constexpr bool has_spare(RedundancyMode mode) {
    return mode == RedundancyMode::retry || mode == RedundancyMode::vote;
}

/// Returns the number of runs that time is reserved for, the spare run included.
constexpr std::size_t run_count(RedundancyMode mode) {
    return copy_count(mode) + (has_spare(mode) ? 1 : 0);
}

inline constexpr std::array<std::string_view, all_modes.size()> mode_names{
    "single", "retry", "duplicate", "vote", "triplicate"};

constexpr std::string_view name_of(RedundancyMode mode) {
    return mode_names[static_cast<std::size_t>(mode)];
}

}  // namespace haof::model
