#include "policy/haof_plus/successive_halving.hpp"

#include <algorithm>
#include <bit>

namespace haof::inline policy {
namespace {

constexpr double reheated_temperature = 0.04;
constexpr double perturbed_temperature = 0.2;
constexpr double last_temperature = 0.003;

/// Plans this near in cost are mostly one plan in small variations, which would crowd out the
/// starts that lead elsewhere.
bool alike(const Score& better, const Score& worse) {
    return better.excess_kelvin == worse.excess_kelvin &&
           worse.cost_per_s < 1.004 * better.cost_per_s;
}

/// Sorts the results best first, and keeps only the best of those that are alike.
std::vector<SearchResult> ranked(std::vector<SearchResult> pool) {
    std::ranges::stable_sort(pool, {}, &SearchResult::score);
    std::vector<SearchResult> distinct;
    for (SearchResult& found : pool) {
        if (found.exists() && (distinct.empty() || !alike(distinct.back().score, found.score))) {
            distinct.push_back(std::move(found));
        }
    }
    return distinct;
}

/// A few tasks pack in very different ways, which calls for many starts. Many tasks need the
/// work for one long run instead.
std::size_t first_round_runs(std::size_t tasks) {
    return std::bit_floor(std::clamp<std::size_t>(400 / tasks, 1, 32));
}

}  // namespace

std::size_t search_work(const System& system, const PolicyOptions& options) {
    const auto tasks = static_cast<double>(std::max<std::size_t>(system.tasks.size(), 5));
    // Where there are many tasks to a core they are small, and pack well however they are placed.
    const auto cores = static_cast<double>(std::min<std::size_t>(system.cores.size(), 40));
    return static_cast<std::size_t>(options.effort *
                                    std::min(11'000 * std::pow(tasks, 1.7), 1e6 * cores));
}

SearchResult successive_halving(Annealer& annealer, std::vector<SearchResult> starts,
                                std::size_t work, double first_temperature) {
    std::vector<SearchResult> pool = ranked(std::move(starts));
    const std::size_t most_runs = first_round_runs(pool.front().plan.tasks.size());
    const std::size_t rounds = std::max<std::size_t>(std::bit_width(most_runs) - 1, 2);
    const std::size_t polishing_work = work / 50;
    for (std::size_t round = 0; round < rounds; ++round) {
        const std::size_t runs = std::max<std::size_t>(most_runs >> round, 1);
        const std::size_t parents = std::min(pool.size(), (runs + 1) / 2);
        for (std::size_t run = 0; run < runs; ++run) {
            // Half of the annealings refine their parent, and half try to get away from it.
            const bool perturb = round == 0 ? run % 2 == 1 : run >= parents;
            const double again = perturb ? perturbed_temperature : reheated_temperature;
            pool.push_back(
                annealer.anneal(pool[run % parents].plan,
                                {.work = (work - polishing_work) / rounds / runs,
                                 .first_temperature = round == 0 ? first_temperature : again,
                                 .last_temperature = last_temperature,
                                 .perturb = perturb}));
        }
        pool = ranked(std::move(pool));
    }
    return annealer.polish(pool.front(), polishing_work);
}

}  // namespace haof::policy
