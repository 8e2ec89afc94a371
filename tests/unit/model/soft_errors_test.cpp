// Tests the soft-error model against the HAOF paper's example, the job-by-job form of MTTF_T, and
// an enumeration of each mode's outcomes.

#include "model/soft_errors.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "model/evaluate.hpp"
#include "support/job_by_job_mttf.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

using namespace haof;
using namespace haof::test;

namespace {

System table1() {
    System system = small_system(1);
    system.soft_errors.rate_per_s = 1e-7;
    add_task(system, "t1", 100ms, 300ms).vulnerability = 0.5;
    add_task(system, "t2", 140ms, 400ms).vulnerability = 0.6;
    add_task(system, "t3", 190ms, 600ms).vulnerability = 0.7;
    return system;
}

struct Planned {
    System system;
    Plan plan;
};

/// Makes one core with tasks in any mode and at any step, and a hyper-period that divides 3.6 s.
Planned random_core(TestRng& rng) {
    Planned made{small_system(1), {}};
    made.system.clock = MttfClock::busy;
    made.system.soft_errors.rate_per_s = std::pow(10, rng.real(-9, -4));
    for (int tasks = rng.between(1, 6); tasks > 0; --tasks) {
        constexpr std::array periods{50ms, 120ms, 300ms, 400ms, 450ms, 900ms};
        const Nanos period = periods[rng.index(periods.size())];
        Task& task = add_task(made.system, "t", period / rng.between(15, 100), period);
        task.vulnerability = rng.real(0.05, 1);
        task.coverage = std::min(rng.real(0, 2), 1.0);
        Assignment& assignment = made.plan.tasks.emplace_back();
        assignment.mode = all_modes[rng.index(all_modes.size())];
        assignment.copies.assign(copy_count(assignment.mode), {0, rng.index(3)});
    }
    return made;
}

enum class Run : std::uint8_t { right, detected, wrong };
using Runs = std::array<Run, max_runs>;

bool has_majority(std::span<const Run> runs) {
    return std::ranges::count(runs, Run::right) > std::ranges::count(runs, Run::wrong);
}

/// Plays one job by the rules of its mode. No two wrong results agree.
bool job_succeeds(RedundancyMode mode, const Runs& runs) {
    const auto first = [&](std::size_t count) { return std::span{runs}.first(count); };
    if (mode == RedundancyMode::retry) {
        return runs[runs[0] == Run::detected ? 1 : 0] == Run::right;
    }
    if (mode == RedundancyMode::vote) {
        const bool agree = std::ranges::count(first(2), Run::right) == 2;
        return has_majority(first(agree ? 2 : 3));
    }
    return has_majority(first(copy_count(mode)));
}

double failure_by_enumeration(RedundancyMode mode, std::array<double, max_runs> q,
                              double coverage) {
    double failure = 0;
    for (int code = 0; code < 27; ++code) {
        Runs runs{};
        double chance = 1;
        for (int i = 0, digits = code; i < 3; ++i, digits /= 3) {
            runs[i] = static_cast<Run>(digits % 3);
            chance *= std::array{1 - q[i], q[i] * coverage, q[i] * (1 - coverage)}[digits % 3];
        }
        failure += job_succeeds(mode, runs) ? 0 : chance;
    }
    return failure;
}

}  // namespace

TEST_CASE("Table 1 gives the paper's MTTF_T by either clock") {
    System system = table1();
    for (const MttfClock clock : {MttfClock::calendar, MttfClock::busy}) {
        system.clock = clock;
        const MttfEstimate estimate = evaluate(system, spread_at_top_step(system));
        CHECK(estimate.cores[0].mttf_transient.count() == near(1.6713092e7, 1e-7));
    }
}

TEST_CASE("Table 1 job by job gives the paper's MTTF_T by way of Eq. 11 and 17") {
    const System system = table1();
    const auto jobs = jobs_of_hyper_period(system, spread_at_top_step(system), 0);
    const JobByJobMttf literal = job_by_job_mttf(jobs);
    CHECK(jobs.size() == 4 + 3 + 2);
    CHECK(literal.execution_time.count() == near(1.2));
    CHECK(literal.failure_probability == near(7.180e-8, 1e-6));
    CHECK(literal.expected_failure_time.count() == near(4.837e-8, 1e-3));
    CHECK(literal.mttf.count() == near(1.6713092e7, 1e-7));
}

TEST_CASE("Theorem 1: Eq. 16 is the same over any number of hyper-periods") {
    for (std::uint64_t seed = 1; seed <= 300; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        std::vector<ExposedJob> once(rng.between(1, 20));
        const double scale = std::pow(10, rng.real(-16, -0.5));
        for (ExposedJob& job : once) {
            job = {Seconds{rng.real(0.001, 0.3)}, scale * rng.real(0, 1)};
        }
        std::vector<ExposedJob> repeated;
        for (int runs = rng.between(2, 30); runs > 0; --runs) {
            repeated.insert(repeated.end(), once.begin(), once.end());
        }
        CHECK(job_by_job_mttf(repeated).mttf.count() == near(job_by_job_mttf(once).mttf.count()));
    }
}

TEST_CASE("the closed form is within one period of the literal Eq. 16") {
    for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        auto [system, plan] = random_core(rng);
        const JobByJobMttf literal = job_by_job_mttf(jobs_of_hyper_period(system, plan, 0));
        const Seconds period = std::ranges::max(system.tasks, {}, &Task::period).period;
        const Seconds busy = evaluate(system, plan).cores[0].mttf_transient;
        CHECK(abs(busy - literal.mttf) <= period + 1e-12 * busy);

        system.clock = MttfClock::calendar;
        const double load = literal.execution_time / hyper_period(system.tasks).value();
        CHECK(evaluate(system, plan).cores[0].mttf_transient.count() == near(busy.count() / load));
    }
}

TEST_CASE("each mode fails as often as enumerating its runs says") {
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
        TestRng rng{seed};
        const double coverage = std::clamp(rng.real(-0.3, 1.3), 0.0, 1.0);
        const double scale = std::pow(10, rng.real(-12, 0));
        for (const RedundancyMode mode : all_modes) {
            CAPTURE(seed);
            CAPTURE(name_of(mode));
            std::array q{scale * rng.real(0, 1), scale * rng.real(0, 1), scale * rng.real(0, 1)};
            if (has_spare(mode)) {
                q.fill(q[0]);
            }
            CHECK(job_failure_probability(mode, std::span{q}.first(copy_count(mode)), coverage) ==
                  near(failure_by_enumeration(mode, q, coverage), 1e-12));
        }
    }
}

TEST_CASE("a failure probability below the rounding error of 1 survives") {
    System system = small_system(2);
    system.soft_errors.rate_per_s = 1e-9;
    add_task(system, "t", 1ms, 1s).coverage = 1;
    const MttfEstimate estimate =
        evaluate(system, {{{RedundancyMode::duplicate, {{1, 2}, {0, 2}}}}});
    CHECK(estimate.cores[1].mttf_transient.count() == near(1e24));
    CHECK(estimate.cores[0].mttf_transient == forever);
}

TEST_CASE("a slower run is longer and meets more faults") {
    System system = small_system(1);
    Task& task = add_task(system, "t", 100ms, 1s);
    task.vulnerability = 0.5;
    CHECK(run_fault_probability(system, task, {0, 2}) == near(1e-6 * 0.5 * 0.1, 1e-6));
    CHECK(run_fault_probability(system, task, {0, 0}) == near(1e-3 * 0.5 * 0.2, 1e-4));
    CHECK(fault_rate_per_s(system.soft_errors, cluster_of(system, 0), 1) ==
          near(1e-6 * std::sqrt(1000)));

    task.timing[0].measured = {{{500'000}, 120ms}};
    CHECK(run_fault_probability(system, task, {0, 0}) == near(1e-3 * 0.5 * 0.12, 1e-4));
}

TEST_CASE("extreme fault rates and a cluster with one step give usable MTTFs") {
    System system = table1();
    system.profile.clusters[0].steps.resize(1);
    const auto mttf_at = [&](double rate_per_s) {
        system.soft_errors.rate_per_s = rate_per_s;
        return evaluate(system, spread_at_top_step(system)).cores[0].mttf_transient;
    };
    CHECK(mttf_at(1e-7).count() == near(1.6713092e7, 1e-7));
    CHECK(mttf_at(0) == forever);
    CHECK(mttf_at(1e9) > 0s);
    CHECK(mttf_at(1e9) < 300ms);
}

TEST_CASE("a hyper-period that is too long is reported, not wrapped") {
    System system = table1();
    CHECK(hyper_period(system.tasks) == 1200ms);
    CHECK(!hyper_period(system.tasks, 1199ms));
    for (const int prime : {503, 509, 521, 523, 541}) {
        add_task(system, "t", 1ms, prime * 1ms);
    }
    CHECK(!hyper_period(system.tasks));
}
