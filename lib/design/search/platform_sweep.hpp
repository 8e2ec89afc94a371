// Finds the smallest platform on which some design meets a reliability target, for `haof-design
// explore --sweep`.

#pragma once

#include "design/search/explore.hpp"

namespace haof::design {

struct PlatformTrial {
    Platform platform;
    std::optional<double> least_failure_per_hour;  ///< std::nullopt if no design was feasible
    bool meets_target = false;
};

/// Returns every mix of up to `most` processors of the kinds in the application's platform, by
/// number of processors and then by price. Throws InputError if they are too many to try.
std::vector<Platform> platforms_up_to(const Application& application, std::size_t most);

/// Explores each of the `platforms` in turn, and ends with the first that meets the target.
std::vector<PlatformTrial> sweep_platforms(
    Application application, const Rules& rules, const std::vector<Platform>& platforms,
    double failure_per_hour, const std::function<Exploration(const Problem&)>& search);

}  // namespace haof::design
