#include "policy/search/tournament.hpp"

#include <algorithm>
#include <bit>

namespace haof {
namespace {

constexpr double reheated_temperature = 0.04;
constexpr double last_temperature = 0.003;

/// Best first, and only one of those that differ in nothing but the names of like cores.
void rank(std::vector<Found>& pool) {
    std::erase_if(pool, [](const Found& found) { return !found.exists(); });
    std::ranges::stable_sort(pool, {}, &Found::score);
    const auto alike = [](const Score& one, const Score& other) {
        return one.excess_kelvin == other.excess_kelvin &&
               std::abs(one.cost_per_s - other.cost_per_s) < 1e-9 * one.cost_per_s;
    };
    pool.erase(std::ranges::unique(pool, alike, &Found::score).begin(), pool.end());
}

/// A few tasks pack in very different ways, which calls for many starts. Many tasks need the
/// work for one long run instead.
std::size_t first_round_runs(std::size_t tasks) {
    return std::bit_floor(std::clamp<std::size_t>(400 / tasks, 1, 32));
}

}  // namespace

std::size_t search_work(const System& system, const PolicyOptions& options) {
    const auto tasks = static_cast<double>(std::max<std::size_t>(system.tasks.size(), 3));
    constexpr double most = 5e7;
    return static_cast<std::size_t>(options.effort * std::min(15'000 * std::pow(tasks, 1.7), most));
}

Found tournament(Annealer& annealer, std::vector<Found> entrants, std::size_t work,
                 double first_temperature) {
    std::vector<Found> pool = std::move(entrants);
    rank(pool);
    const std::size_t most_runs = first_round_runs(pool.front().plan.tasks.size());
    const std::size_t rounds = std::max<std::size_t>(std::bit_width(most_runs) - 1, 2);
    const std::size_t tidying = work / 50;
    for (std::size_t round = 0; round < rounds; ++round) {
        const std::size_t runs = std::max<std::size_t>(most_runs >> round, 1);
        const std::size_t parents = std::min(pool.size(), (runs + 1) / 2);
        for (std::size_t run = 0; run < runs; ++run) {
            pool.push_back(annealer.anneal(
                pool[run % parents].plan,
                {.work = (work - tidying) / rounds / runs,
                 .first_temperature = round == 0 ? first_temperature : reheated_temperature,
                 .last_temperature = last_temperature,
                 .jolt = round > 0 && run >= parents}));
        }
        rank(pool);
    }
    return annealer.tidy(std::move(pool.front()), tidying);
}

}  // namespace haof
