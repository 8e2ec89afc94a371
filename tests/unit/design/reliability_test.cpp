// Tests the tree and voting analyses against enumeration and against simulated faults.

#include <algorithm>

#include "design/reliability/tree_analysis.hpp"
#include "design/reliability/voting_analysis.hpp"
#include "design/schedules/tt_sp.hpp"
#include "model/soft_errors.hpp"
#include "support/near.hpp"
#include "unit/design/execution.hpp"
#include "unit/design/literals.hpp"
#include "unit/design/random_problems.hpp"

namespace haof::test {
namespace {

using namespace design;
using namespace std::chrono_literals;

constexpr TreeLimits whole_tree{.faults = 64};

struct Case {
    Problem problem;
    Design design;
    Schedule schedule;
};

Case feasible_case(Scheme scheme, std::size_t most_tasks, std::size_t most_slots, Rng& rng) {
    while (true) {
        Case one{random_problem(scheme, most_tasks, rng)};
        one.design = random_design(one.problem, rng);
        one.schedule = schedule_of(one.problem, one.design);
        if (lateness_of(one.problem, one.schedule) == 0s &&
            one.schedule.slots.size() <= most_slots) {
            return one;
        }
    }
}

/// The probabilities of all scenarios, by their number of faults.
struct Enumeration {
    std::array<double, 32> failing{};
    std::array<double, 32> all{};

    /// Counts through the outcomes of the runs like an odometer.
    explicit Enumeration(const Case& one) {
        std::vector<bool> faulty;
        do {
            std::size_t run = 0;
            double probability = 1;
            const bool ok =
                execute(one.problem, one.schedule, [&](JobIndex job, ProcessorIndex on, Nanos) {
                    faulty.resize(std::max(faulty.size(), run + 1));
                    const double fault = one.problem.cost(job, on).fault;
                    probability *= faulty[run] ? fault : 1 - fault;
                    return bool{faulty[run++]};
                });
            const auto faults = std::count(faulty.begin(), faulty.end(), true);
            all[faults] += probability;
            failing[faults] += ok ? 0 : probability;
            while (!faulty.empty() && faulty.back()) {
                faulty.pop_back();
            }
            if (!faulty.empty()) {
                faulty.back() = true;
            }
        } while (!faulty.empty());
    }
};

double sum_of(const std::array<double, 32>& masses, std::size_t from, std::size_t to = 32) {
    double sum = 0;
    for (std::size_t faults = from; faults < to; ++faults) {
        sum += masses[faults];
    }
    return sum;
}

TEST_CASE("the tree equals an enumeration of all scenarios, and each bound on it is safe") {
    Rng rng{2};
    for (int round = 0; round < 900; ++round) {
        Case one = feasible_case(static_cast<Scheme>(round % 3), 6, 14, rng);
        for (RunCost& cost : one.problem.costs) {
            cost.fault *= round % 2 == 0 ? 1 : 1e-12;
        }
        const Enumeration scenarios{one};
        const double exact = sum_of(scenarios.failing, 0);
        const ProbabilityInterval whole = analyse_tree(one.problem, one.schedule, whole_tree);
        INFO("round ", round);
        REQUIRE(whole.low == near(exact, 1e-12));
        REQUIRE(whole.high == whole.low);
        for (std::size_t bound = 0; bound < 4; ++bound) {
            const auto [low, high] = analyse_tree(one.problem, one.schedule, {bound});
            // The paper's bound takes every scenario with more faults for a failure.
            const double papers =
                sum_of(scenarios.failing, 0, bound + 1) + sum_of(scenarios.all, bound + 1);
            REQUIRE(low <= exact * (1 + 1e-12));
            REQUIRE(high >= exact * (1 - 1e-12));
            REQUIRE(high <= papers * (1 + 1e-12));
            REQUIRE(high - low <= sum_of(scenarios.all, bound + 1) + high * 1e-12);
        }
        const auto [low, high] = analyse_tree(one.problem, one.schedule, {64, 2});
        REQUIRE(low <= exact * (1 + 1e-12));
        REQUIRE(high >= exact * (1 - 1e-12));
    }
}

/// Returns whether the first of the processor's Poisson faults after the start falls within the
/// run.
bool is_struck(const Problem& problem, JobIndex job, ProcessorIndex on, Seconds exposed, Rng& rng) {
    const double rate = problem.application.kinds[problem.processors[on].kind].fault_rate_per_s;
    const double vulnerability = problem.application.task(problem.jobs[job].key).vulnerability;
    return -std::log(rng.uniform()) / (rate * vulnerability) < exposed.count();
}

Nanos wcet_of(const Problem& problem, JobIndex job, ProcessorIndex on) {
    return *problem.application.task(problem.jobs[job].key).wcet[problem.processors[on].kind];
}

void check_agrees(double probability, std::int64_t hits, std::int64_t trials) {
    const auto [low, high] = wilson_interval(hits, trials, 4);
    CHECK(probability >= low);
    CHECK(probability <= high);
}

TEST_CASE("the tree agrees with executions of larger schedules under drawn faults") {
    Rng rng{3};
    constexpr int trials = 6000;
    for (int round = 0; round < 24; ++round) {
        const Case one = feasible_case(static_cast<Scheme>(round % 3), 18, 60, rng);
        const FaultOracle drawn = [&](JobIndex job, ProcessorIndex on, Nanos) {
            return is_struck(one.problem, job, on, wcet_of(one.problem, job, on), rng);
        };
        int failures = 0;
        for (int trial = 0; trial < trials; ++trial) {
            failures += execute(one.problem, one.schedule, drawn) ? 0 : 1;
        }
        const auto [low, high] = analyse_tree(one.problem, one.schedule, whole_tree);
        INFO("round ", round);
        check_agrees(low, failures, trials);
        check_agrees(high, failures, trials);
    }
}

TEST_CASE("without sharing the tree is the paper's Eq. 3, even past one word of facts") {
    Rng rng{4};
    Application application =
        random_application({.tasks = 150, .platform = {2, 2}, .deadline = 50}, rng);
    for (std::size_t from = 0; from < 100; ++from) {
        application.graphs[0].arcs.push_back({from, 149});
    }
    const Problem problem = unroll(application, {Scheme::no_sharing});
    const Design design = random_design(problem, rng);
    double log_reliability = 0;
    for (JobIndex job = 0; job < problem.job_count(); ++job) {
        double all_fail = 1;
        for (const Replica replica : design[job].replicas()) {
            all_fail *= problem.cost(job, replica.processor).fault;
        }
        log_reliability += std::log1p(-all_fail);
    }
    const ProbabilityInterval failure = analyse_tree(problem, schedule_of(problem, design), {4});
    CHECK(failure.low == near(-std::expm1(log_reliability)));
    CHECK(failure.high == near(failure.low));
}

TEST_CASE("a schedule of a thousand jobs has few guests for each slot, and a narrow interval") {
    Rng rng{11};
    const Problem problem = unroll(random_application({.tasks = 1000, .deadline = 50}, rng), {});
    const Schedule schedule = schedule_of(problem, Design(1000, literal_design({"00"}).front()));
    std::ptrdiff_t guests = 0;
    for (const Slot& slot : schedule.slots) {
        guests += std::ssize(slot.guests);
    }
    CHECK(guests > 1000);
    CHECK(guests <= 1000 * 2 * guest_reach);
    const auto [low, high] = analyse_tree(problem, schedule, {});
    CHECK(high < 2 * low);
}

TEST_CASE("sharing slots never makes a schedule less reliable, and often more") {
    Rng rng{5};
    int gains = 0;
    for (int round = 0; round < 300; ++round) {
        Case one = feasible_case(Scheme::static_priority, 9, 30, rng);
        const double shared = analyse_tree(one.problem, one.schedule, whole_tree).high;
        for (Slot& slot : one.schedule.slots) {
            slot.guests.clear();
        }
        const double unshared = analyse_tree(one.problem, one.schedule, whole_tree).high;
        REQUIRE(shared <= unshared * (1 + 1e-12));
        gains += shared < 0.99 * unshared ? 1 : 0;
    }
    CHECK(gains > 100);
}

TEST_CASE("voting agrees with drawn faults, detections and majorities") {
    Rng rng{6};
    constexpr int trials = 20'000;
    for (int round = 0; round < 12; ++round) {
        const auto [problem, design, schedule] = feasible_case(Scheme::voting, 5, 30, rng);
        int detected = 0;
        int silent = 0;
        for (int trial = 0; trial < trials; ++trial) {
            // This counts right results less wrong ones.
            std::vector<int> lead(problem.jobs.size());
            for (const Slot& slot : schedule.slots) {
                const Nanos exposed = slot.length() - problem.application.recovery_time;
                if (slot.purpose != Purpose::run) {
                    continue;
                }
                if (!is_struck(problem, slot.job, slot.processor, exposed, rng)) {
                    ++lead[slot.job];
                } else if (rng.uniform() > problem.detectors[slot.detector].coverage) {
                    --lead[slot.job];
                }
            }
            const bool undecided = std::ranges::count(lead, 0) > 0;
            detected += undecided ? 1 : 0;
            silent += !undecided && std::ranges::min(lead) < 0 ? 1 : 0;
        }
        const Failures failures = VotingAnalysis{problem}.of_design(design);
        check_agrees(failures.detected, detected, trials);
        check_agrees(failures.silent, silent, trials);
    }
}

TEST_CASE("voting gives the daemon's figures for its modes, and FIT counts a billion hours") {
    const Problem problem = unroll(literal_application(R"(
processor = [{name = "p", count = 3, rate = 1e-12}]
detector = [{name = "d", coverage = 0.6, overhead = 0.25}]
graph = [{name = "g", period = "2s", task = [{name = "a", wcet = "800ms"}]}])"),
                                   {Scheme::voting});
    CHECK(problem.cost(0, 0).time == 1s);
    const std::array faults{1e-12, 1e-12, 1e-12};
    const VotingAnalysis voting{problem};
    for (const auto& [mode, gene] : {std::pair{RedundancyMode::single, "0"},
                                     {RedundancyMode::duplicate, "01"},
                                     {RedundancyMode::triplicate, "012"}}) {
        const auto [detected, silent] = voting.of_design(literal_design({gene}));
        CHECK(detected + silent == near(job_failure_probability(mode, faults, 0.6)));
    }
    CHECK(voting.of_design(literal_design({"0"})).silent == near(0.4e-12));
    CHECK(failures_in_time(problem, 1e-12) == near(1.8));
    CHECK(per_hour(problem, 1e-12) == near(1.8e-9, 1e-8));
}

}  // namespace
}  // namespace haof::test
