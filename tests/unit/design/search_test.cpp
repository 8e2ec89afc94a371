// Tests the design search against exhaustive fronts, and the thinning and the sweep of platforms.

#include <algorithm>
#include <set>

#include "design/graphs/platform.hpp"
#include "design/schedules/verify.hpp"
#include "design/search/pareto_front.hpp"
#include "design/search/platform_sweep.hpp"
#include "unit/design/literals.hpp"
#include "unit/design/random_problems.hpp"

namespace haof::test {
namespace {

using namespace design;

/// Adds every gene that the rules allow, by appending replicas in order.
void add_genes(const Problem& problem, const Gene& stem, std::vector<Gene>& genes) {
    const Survival survival = problem.rules.survival;
    const int hosts = std::popcount(stem.hosts());
    if (hosts >= (survival == Survival::none ? 1 : 2)) {
        genes.push_back(stem);
    }
    for (ProcessorIndex p = 0; p < problem.processor_count(); ++p) {
        if (survival == Survival::virtual_mapping && hosts == 1 && !includes(stem.hosts(), p)) {
            genes.push_back(stem);
            genes.back().fallback = p;
        }
        for (DetectorIndex d = 0; d < static_cast<DetectorIndex>(problem.detectors.size()); ++d) {
            if (stem.count < problem.rules.max_replicas &&
                (stem.count == 0 || stem.replicas().back() <= Replica{p, d})) {
                Gene longer = stem;
                longer.add({p, d});
                add_genes(problem, longer, genes);
            }
        }
    }
}

std::set<Objectives> exhaustive_front(const Problem& problem, const SearchOptions& options) {
    std::vector<Gene> genes;
    add_genes(problem, {}, genes);
    if (problem.rules.survival == Survival::virtual_mapping) {
        add_genes(problem, {.waits_to_combine = true}, genes);
    }
    Scorer scorer{problem, options.limits};
    std::set<Objectives> all;
    Design design(problem.jobs.size());
    const auto designs = static_cast<std::size_t>(std::pow(genes.size(), design.size()));
    for (std::size_t number = 0; number < designs; ++number) {
        for (std::size_t job = 0, rest = number; job < design.size(); ++job, rest /= genes.size()) {
            design[job] = genes[rest % genes.size()];
        }
        const Score score = scorer.score(design);
        if (score.is_feasible()) {
            all.insert(objectives_of(score, options.minimise_length));
        }
    }
    std::set<Objectives> front;
    for (const Objectives& point : all) {
        if (std::ranges::none_of(
                front, [&](const auto& other) { return weakly_dominates(other, point); })) {
            front.insert(point);
        }
    }
    return front;
}

std::set<Objectives> objectives_on(const std::vector<ScoredDesign>& front) {
    std::set<Objectives> points;
    for (const ScoredDesign& member : front) {
        points.insert(member.objectives);
    }
    return points;
}

TEST_CASE("on tiny problems the front is the exhaustive one, and a short one also evolves") {
    Rng rng{7};
    std::size_t points = 0;
    std::size_t evolved = 0;
    for (std::size_t round = 0; round < 24; ++round) {
        const Rules rules{static_cast<Scheme>(round % 4), static_cast<Survival>(round % 3), 3};
        const bool is_simple =
            rules.scheme != Scheme::voting && rules.survival != Survival::virtual_mapping;
        Application application =
            random_application({.tasks = is_simple ? 4U : 3U, .deadline = 2.5}, rng);
        application.detectors = {{"none", 0, 0}, {"most", 0.9, 0.4}};
        Problem problem = unroll(application, rules);
        problem.rules.max_replicas =
            rules.scheme == Scheme::voting && rules.survival == Survival::virtual_mapping ? 2 : 3;
        SearchOptions options{.minimise_length = round >= 12};
        const std::set<Objectives> exhaustive = exhaustive_front(problem, options);
        INFO("round ", round);
        const Exploration found = explore(problem, options);
        CHECK(found.exhaustive);
        CHECK(objectives_on(found.front) == exhaustive);

        if (exhaustive.size() <= options.population) {
            options.enumeration_limit = 0;
            CHECK(objectives_on(explore(problem, options).front) == exhaustive);
            ++evolved;
        }
        points += exhaustive.size();
    }
    CHECK(points > 200);
    CHECK(evolved > 12);
}

TEST_CASE("every design on a front passes verification, and none beats another") {
    Rng rng{8};
    for (std::size_t round = 0; round < 12; ++round) {
        Application application = random_application(
            {.tasks = 10, .platform = {2, 2}, .deadline = 3, .period = 0.8, .second_graph = 2},
            rng);
        application.separations = {{{0, 2}, {1, 0}}, {{0, 5}, {0, 6}}};
        const Problem problem =
            unroll(application, {static_cast<Scheme>(round % 4), static_cast<Survival>(round % 3)});
        const std::vector<ScoredDesign> front =
            explore(problem, {.population = 40, .generations = 40}).front;
        INFO("round ", round);
        CHECK(front.size() > 2);
        for (const ScoredDesign& member : front) {
            CHECK(verify_schedule(problem, schedule_of(problem, member.design)).empty());
            CHECK(std::ranges::count_if(front, [&](const ScoredDesign& other) {
                      return weakly_dominates(other.objectives, member.objectives);
                  }) == 1);
        }
    }
}

TEST_CASE("the front depends on the seed, and not on who does the work or when") {
    Rng rng{9};
    const Problem problem = unroll(random_application({.tasks = 12, .platform = {2, 2}}, rng), {});
    const ParallelFor backwards{3, [](std::size_t count, const ParallelFor::Body& body) {
                                    for (std::size_t item = count; item-- > 0;) {
                                        body(item, item % 3);
                                    }
                                }};
    const std::set<Objectives> alone = objectives_on(explore(problem, {30, 20, 1}).front);
    CHECK(objectives_on(explore(problem, {30, 20, 1}, backwards).front) == alone);
    CHECK(objectives_on(explore(problem, {30, 20, 2}).front) != alone);
}

TEST_CASE("thinning keeps the ends of a front and a design that must stay") {
    std::vector<ScoredDesign> front;
    for (int i = 1; i <= 101; ++i) {
        front.push_back({.objectives = {-1.0 * i, -1, 1.0 * i, 0}});
    }
    thin_front(front, 4, 10);
    CHECK(objectives_on(front) ==
          std::set<Objectives>{
              {-1, -1, 1, 0}, {-11, -1, 11, 0}, {-56, -1, 56, 0}, {-101, -1, 101, 0}});
}

TEST_CASE("thinning a front of detectors keeps the design that fails least in both ways together") {
    Rng rng{10};
    const Problem problem = unroll(
        random_application({.tasks = 8, .platform = {2, 2}, .deadline = 5}, rng), {Scheme::voting});
    std::vector<ScoredDesign> front = explore(problem, {.generations = 30}).front;
    const auto least_failure = [&] {
        return std::ranges::min(front, {},
                                [](const ScoredDesign& one) { return one.score.failure(); })
            .score.failure();
    };
    const double before = least_failure();
    REQUIRE(front.size() > 50);
    thin_front(front, 3);
    CHECK(front.size() == 3);
    CHECK(least_failure() == before);
}

TEST_CASE("a sweep ends at the fewest and cheapest processors that meet the target") {
    // Each processor has time for two runs, and two jobs need three runs each.
    const Application application = literal_application(R"(
processor = [{name = "dear", price = 9}, {name = "cheap", price = 1}, {name = "unused", count = 0}]
graph = [{name = "g", period = "2s", task = [{name = "a", wcet = "1s"}, {name = "b", wcet = "1s"}]}])");
    const std::vector<Platform> platforms = platforms_up_to(application, 4);
    CHECK(platforms.size() == 2 + 3 + 4 + 5);
    const std::vector<PlatformTrial> trials = sweep_platforms(
        application, {Scheme::no_sharing}, platforms, 1e-12, [](const Problem& problem) {
            return explore(problem, {.population = 20, .generations = 30, .enumeration_limit = 0});
        });
    REQUIRE(trials.size() == 6);
    CHECK(format_platform(application, trials.back().platform) == "cheap=3");
    CHECK(std::ranges::count(trials, true, &PlatformTrial::meets_target) == 1);
    CHECK(*trials.back().least_failure_per_hour ==
          doctest::Approx{1800 * 2e-18}.scale(0).epsilon(1e-4));
}

}  // namespace
}  // namespace haof::test
