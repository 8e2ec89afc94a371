// Compares the searches of the library pagmo with explore(), on the same problems. They get the
// same scorer, repair, greedy first generation and number of designs, and likewise keep the front
// of all that they have tried.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <pagmo/algorithms/moead.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/utils/hypervolume.hpp>

#include "design/search/explore.hpp"
#include "design/search/greedy_design.hpp"
#include "design/search/pareto_front.hpp"
#include "unit/design/random_problems.hpp"

namespace {

using namespace haof;
using namespace haof::design;
using Vector = pagmo::vector_double;
using Front = std::vector<ScoredDesign>;

constexpr std::size_t population = 120;  // MOEA/D's grid and NSGA-II both allow it.
constexpr std::size_t generations = 250;

/// Encodes a design for pagmo. A job has its number of replicas, its fallback and
/// `waits_to_combine`, and then a processor and a detector for each replica. Each is a number from
/// 0 to 1, which suits both algorithms.
class Encoding {
public:
    explicit Encoding(const Problem& problem) : problem_(problem) {}

    [[nodiscard]] std::size_t size() const {
        return problem_.jobs.size() * (3 + 2 * problem_.rules.max_replicas);
    }

    [[nodiscard]] Vector encode(const Design& design) const {
        Vector numbers;
        const auto put = [&](std::size_t choice, std::size_t count) {
            numbers.push_back((static_cast<double>(choice % count) + 0.5) /
                              static_cast<double>(count));
        };
        for (const Gene& gene : design) {
            put(gene.count - 1, problem_.rules.max_replicas);
            put(gene.fallback, problem_.processors.size());
            put(gene.waits_to_combine ? 1 : 0, 2);
            for (std::size_t r = 0; r < problem_.rules.max_replicas; ++r) {
                put(gene.storage[r % gene.count].processor, problem_.processors.size());
                put(gene.storage[r % gene.count].detector, problem_.detectors.size());
            }
        }
        return numbers;
    }

    [[nodiscard]] Design decode(const Vector& numbers) const {
        auto next = numbers.begin();
        const auto take = [&](std::size_t count) {
            const auto choice = static_cast<std::size_t>(*next++ * static_cast<double>(count));
            return static_cast<std::uint8_t>(std::min(choice, count - 1));
        };
        Design design(problem_.jobs.size());
        for (Gene& gene : design) {
            gene.count = static_cast<std::uint8_t>(1 + take(problem_.rules.max_replicas));
            gene.fallback = take(problem_.processors.size());
            gene.waits_to_combine = take(2) == 1;
            for (std::size_t r = 0; r < problem_.rules.max_replicas; ++r) {
                gene.storage[r] = {take(problem_.processors.size()),
                                   take(problem_.detectors.size())};
            }
        }
        Rng rng{0};
        repair(problem_, design, rng);
        return design;
    }

private:
    const Problem& problem_;
};

/// Returns the objectives without those that are the same for all designs.
Vector varying(const Problem& problem, const Objectives& objectives) {
    return problem.rules.scheme == Scheme::voting
               ? Vector{objectives[0], objectives[1], objectives[2]}
               : Vector{objectives[0], objectives[2]};
}

/// pagmo's multi-objective searches take no constraints, so an infeasible design is put behind all
/// feasible ones, as the paper does. The objectives are scaled to about 1, which MOEA/D needs.
struct PagmoProblem {
    const Problem* problem = nullptr;
    Scorer* scorer = nullptr;
    Front* front = nullptr;

    [[nodiscard]] Vector fitness(const Vector& numbers) const {
        ScoredDesign candidate{Encoding{*problem}.decode(numbers)};
        candidate.score = scorer->score(candidate.design);
        if (!candidate.score.is_feasible()) {
            Vector penalties(get_nobj(), 1 + candidate.score.violation);
            return penalties;
        }
        const Objectives objectives = candidate.objectives = objectives_of(candidate.score, false);
        add_to_front(*front, candidate);
        if (front->size() > 1500) {
            thin_front(*front, 750);
        }
        const double capacity = static_cast<double>(problem->hyper_period.count()) *
                                static_cast<double>(problem->processors.size());
        return varying(
            *problem, {1 + objectives[0] / 4e5, 1 + objectives[1] / 4e5, objectives[2] / capacity});
    }
    [[nodiscard]] std::size_t get_nobj() const { return varying(*problem, {}).size(); }
    [[nodiscard]] std::pair<Vector, Vector> get_bounds() const {
        const std::size_t size = Encoding{*problem}.size();
        return {Vector(size, 0), Vector(size, 1)};
    }
};

template <class Algorithm>
Front evolve(const Problem& problem, const Algorithm& algorithm, unsigned seed) {
    Front front;
    Scorer scorer{problem, {.nodes = few_nodes}};
    pagmo::population designs{PagmoProblem{&problem, &scorer, &front}, 0, seed};
    Rng rng{seed};
    while (designs.size() < population) {
        designs.push_back(Encoding{problem}.encode(greedy_design(problem, rng)));
    }
    algorithm.evolve(designs);
    for (ScoredDesign& member : front) {
        member.objectives = objectives_of(Scorer{problem, {}}.score(member.design), false);
    }
    return front;
}

Front nsga2(const Problem& problem, unsigned seed, double mutation, double spread) {
    return evolve(problem, pagmo::nsga2{generations, 0.95, 10, mutation, spread, seed}, seed);
}

struct SearchMethod {
    std::string_view name;
    Front (*search)(const Problem&, unsigned seed);
};

constexpr std::array<SearchMethod, 4> contenders{
    {{"explore",
      [](const Problem& problem, unsigned seed) {
          return explore(problem, {population, generations, seed}).front;
      }},
     {"NSGA-II",
      [](const Problem& problem, unsigned seed) { return nsga2(problem, seed, 0.01, 50); }},
     // By default a mutation seldom moves a number far enough to change the choice.
     {"NSGA-II, wide",
      [](const Problem& problem, unsigned seed) {
          return nsga2(problem, seed, 4.0 / static_cast<double>(Encoding{problem}.size()), 1);
      }},
     {"MOEA/D", [](const Problem& problem, unsigned seed) {
          pagmo::moead algorithm{generations};
          algorithm.set_seed(seed);
          return evolve(problem, algorithm, seed);
      }}}};

/// Returns each front's share of the hypervolume of all together. The corner is a tenth of each
/// objective's range past its worst value.
Vector hypervolume_shares(const Problem& problem, const std::vector<Front>& fronts) {
    const auto points_of = [&](const Front& front) {
        std::vector<Vector> points;
        for (const ScoredDesign& member : front) {
            points.push_back(varying(problem, member.objectives));
        }
        return points;
    };
    Front all;
    for (const Front& front : fronts) {
        all.insert(all.end(), front.begin(), front.end());
    }
    const std::vector<Vector> points = points_of(all);
    Vector corner;
    for (std::size_t axis = 0; axis < points.front().size(); ++axis) {
        const auto [low, high] =
            std::ranges::minmax(points, {}, [&](const Vector& point) { return point[axis]; });
        corner.push_back(high[axis] + (high[axis] - low[axis]) / 10 + 1);
    }
    const double whole = pagmo::hypervolume{points}.compute(corner);
    Vector shares;
    for (const Front& front : fronts) {
        shares.push_back(
            front.empty() ? 0 : pagmo::hypervolume{points_of(front)}.compute(corner) / whole);
    }
    return shares;
}

void compare(std::string_view name, const test::GraphParams& params, const Rules& rules) {
    constexpr unsigned graphs = 3;
    Vector percent(contenders.size());
    Vector seconds(contenders.size());
    for (unsigned seed = 1; seed <= graphs; ++seed) {
        Rng rng{seed};
        const Problem problem = unroll(test::random_application(params, rng), rules);
        std::vector<Front> fronts;
        for (std::size_t c = 0; c < contenders.size(); ++c) {
            const std::clock_t start = std::clock();
            fronts.push_back(contenders[c].search(problem, seed));
            seconds[c] += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / graphs;
        }
        const Vector shares = hypervolume_shares(problem, fronts);
        for (std::size_t c = 0; c < contenders.size(); ++c) {
            percent[c] += 100 * shares[c] / graphs;
        }
    }
    fmt::print("{:<26}", name);
    for (std::size_t c = 0; c < contenders.size(); ++c) {
        fmt::print(" {:7.1f}% {:4.1f} s", percent[c], seconds[c]);
    }
    fmt::print("\n");
    std::fflush(stdout);
}

}  // namespace

int main() {
    fmt::print("{:<26}", "hypervolume and CPU time");
    for (const SearchMethod& contender : contenders) {
        fmt::print(" {:>15}", contender.name);
    }
    fmt::print("\n");
    compare("13 tasks, tt-sp", {.tasks = 13, .platform = {2, 2}}, {});
    compare("13 tasks, virtual mapping", {.tasks = 13, .platform = {2, 2}, .deadline = 3},
            {.survival = Survival::virtual_mapping});
    compare("13 tasks, voting", {.tasks = 13, .platform = {2, 2}, .deadline = 7}, {Scheme::voting});
    compare("100 tasks, voting", {.tasks = 100, .platform = {2, 2}, .deadline = 10},
            {Scheme::voting});
}
