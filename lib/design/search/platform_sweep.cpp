#include "design/search/platform_sweep.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "design/graphs/platform.hpp"

namespace haof::design {
namespace {

bool runs_every_task(const Application& application) {
    return std::ranges::all_of(application.graphs, [&](const Graph& graph) {
        return std::ranges::all_of(graph.tasks, [&](const GraphTask& task) {
            return hosts_for(task, application.platform) > 0;
        });
    });
}

std::optional<double> least_failure(const Application& application, const Rules& rules,
                                    const std::function<Exploration(const Problem&)>& search) {
    if (!runs_every_task(application)) {
        return std::nullopt;
    }
    const Problem problem = unroll(application, rules);
    if (obvious_infeasibility(problem)) {
        return std::nullopt;
    }
    std::optional<double> least;
    for (const ScoredDesign& member : search(problem).front) {
        least = std::min(least.value_or(1), per_hour(problem, member.score.failure()));
    }
    return least;
}

}  // namespace

std::vector<Platform> platforms_up_to(const Application& application, std::size_t most) {
    constexpr std::size_t most_platforms = 20'000;
    std::vector<Platform> platforms{Platform(application.kinds.size())};
    for (KindIndex kind = 0; kind < application.kinds.size(); ++kind) {
        const std::size_t limit =
            application.platform[kind] > 0 ? application.kinds[kind].most() : 0;
        for (std::size_t i = 0; i < platforms.size(); ++i) {
            if (platforms[i][kind] < limit && processor_count(platforms[i]) < most) {
                platforms.push_back(platforms[i]);
                ++platforms.back()[kind];
            }
            if (platforms.size() > most_platforms) {
                throw InputError{
                    fmt::format("a sweep would try more than {} platforms; name fewer kinds with "
                                "--processors, or lower --max-processors",
                                most_platforms)};
            }
        }
    }
    platforms.erase(platforms.begin());
    std::ranges::stable_sort(platforms, {}, [&](const Platform& platform) {
        return std::pair{processor_count(platform), price_of(application, platform)};
    });
    return platforms;
}

std::vector<PlatformTrial> sweep_platforms(
    Application application, const Rules& rules, const std::vector<Platform>& platforms,
    double failure_per_hour, const std::function<Exploration(const Problem&)>& search) {
    std::vector<PlatformTrial> trials;
    for (const Platform& platform : platforms) {
        application.platform = platform;
        const std::optional<double> least = least_failure(application, rules, search);
        trials.push_back({platform, least, least && *least <= failure_per_hour});
        if (trials.back().meets_target) {
            break;
        }
    }
    return trials;
}

}  // namespace haof::design
