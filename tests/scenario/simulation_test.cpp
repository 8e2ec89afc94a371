#include "simulation/simulation.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "model/soft_errors.hpp"
#include "simulation/outcome_probabilities.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

constexpr Nanos day = 24h;
constexpr Nanos whole_year = 365 * day;

/// Wear limits its life.
Config warm_config(int cores, int tasks, const std::string& policy = PolicyOptions{}.name) {
    Config config{.system = small_system(cores), .policy = {.name = policy, .effort = 0.1}};
    config.system.ambient = Kelvin::from_celsius(65);
    config.system.soft_errors.rate_per_s = 1e-15;
    for (int i = 0; i < tasks; ++i) {
        add_task(config.system, "t" + std::to_string(i), 100ms, 1s);
    }
    return config;
}

AmbientSeries profile_of(std::string_view text) {
    return parse_ambient_series(text, "day.csv");
}

}  // namespace

TEST_CASE("at a constant ambient, simulated wear is the plan's at either pace") {
    const Config config = warm_config(2, 5);
    const MttfEstimate planned = evaluate(
        config.system, policy_named(config.policy.name).plan(config.system, config.policy).plan);
    for (const auto& [fidelity, duration] :
         {std::pair{Fidelity::exact, day}, {Fidelity::fast_forward, day}}) {
        const SimulationResult result =
            simulate(config, {.duration = duration,
                              .fidelity = fidelity,
                              .control_mode = ControllerMode::keep_plan});
        for (CoreIndex core = 0; core < 2; ++core) {
            CHECK(result.wear.cores[core].total() ==
                  near(duration / planned.cores[core].mttf_permanent, 0.01));
        }
        CHECK(result.progress.tasks[0].jobs == JobCounts{.released = 86'400, .ok = 86'400});
    }
}

TEST_CASE("the voter's odds of a failed job are the model's Q") {
    TestRng rng{11};
    for (int i = 0; i < 200; ++i) {
        System system = small_system(3);
        system.soft_errors.rate_per_s = std::pow(10.0, rng.between(-9, -1));
        add_task(system, "t", 100ms, 1s).coverage = rng.between(0, 1);
        const RedundancyMode mode = all_modes[i % all_modes.size()];
        system.tasks[0].require_agreement = compares_results(mode) && rng.chance(0.5);
        Assignment assignment{mode};
        for (CoreIndex copy = 0; copy < copy_count(mode); ++copy) {
            assignment.copies.push_back(has_spare(mode) ? Copy{} : Copy{copy, copy});
        }
        const OutcomeProbabilities odds = outcome_probabilities(
            system, system.tasks[0], make_dispatch_table(system, {{assignment}}).tasks.front());
        CHECK(odds.detected + odds.undetected ==
              near(job_failure_probability(system, system.tasks[0], assignment), 1e-9));
    }
}

TEST_CASE("with drawn faults each mode fails within the 99% interval of Q, at either pace") {
    for (const RedundancyMode mode : all_modes) {
        Config config = warm_config(1, 1);
        config.system.min_frequency = {1'000'000};
        config.system.soft_errors.rate_per_s = 1;
        Task& task = config.system.tasks[0];
        task.coverage = 0.6;
        task.forced_mode = mode;
        Assignment assignment{mode};
        assignment.copies.assign(copy_count(mode), Copy{0, 2});
        const double q = job_failure_probability(config.system, task, assignment);
        for (const Fidelity fidelity : {Fidelity::exact, Fidelity::fast_forward}) {
            const SimulationResult result =
                simulate(config, {.duration = 50'000s, .fidelity = fidelity});
            const JobCounts& jobs = result.progress.tasks[0].jobs;
            INFO(name_of(mode), " failed ", jobs.failed, " times for ", 50'000 * q);
            CHECK(jobs.finished() == 50'000);
            CHECK(std::abs(static_cast<double>(jobs.failed) - 50'000 * q) <
                  2.576 * std::sqrt(50'000 * q * (1 - q)));
            CHECK(result.undetected[0] > 0);
            CHECK(result.undetected[0] < jobs.failed);
        }
    }
}

TEST_CASE("either pace counts the results that stood alone, or withholds them") {
    constexpr double jobs = 20'000;
    const double q = -std::expm1(-0.3);
    const double loud = 0.6 * q;
    struct Case {
        RedundancyMode mode;
        double alone;         ///< the chance that all runs but one are loud
        double no_agreement;  ///< the chance that fewer than two runs are right
    };
    const auto is_likely = [&](std::uint64_t count, double chance) {
        return std::abs(static_cast<double>(count) - jobs * chance) < 4 * std::sqrt(jobs * chance);
    };
    for (const Case& expected :
         {Case{RedundancyMode::duplicate, 2 * loud * (1 - loud), q * (2 - q)},
          {RedundancyMode::vote, 3 * loud * loud * (1 - loud), q * q * (3 - 2 * q)}}) {
        Config config = warm_config(1, 1);
        config.system.min_frequency = {1'000'000};
        config.system.soft_errors.rate_per_s = 3;
        config.system.job_overhead = 25ms;
        Task& task = config.system.tasks[0];
        task.coverage = 0.6;
        task.forced_mode = expected.mode;
        for (const Fidelity fidelity : {Fidelity::exact, Fidelity::fast_forward}) {
            INFO(std::string{name_of(expected.mode)}, " at pace ", static_cast<int>(fidelity));
            const Scenario scenario{.duration = 20'000s,
                                    .fidelity = fidelity,
                                    .control_mode = ControllerMode::keep_plan};
            task.require_agreement = false;
            const TaskTotals lenient = simulate(config, scenario).progress.tasks[0];
            CHECK(is_likely(lenient.jobs.uncompared, expected.alone));
            CHECK(lenient.times.worst_share == near(100.0 / 125, 1e-9));

            task.require_agreement = true;
            const SimulationResult strict = simulate(config, scenario);
            CHECK(strict.progress.tasks[0].jobs.uncompared == 0);
            CHECK(strict.undetected[0] == 0);
            CHECK(is_likely(strict.progress.tasks[0].jobs.failed, expected.no_agreement));
        }
    }
}

TEST_CASE("from uneven damage the online stage outlives the offline plan kept fixed") {
    const auto life = [](const std::string& policy, ControllerMode control_mode) {
        Config config = warm_config(3, 8, policy);
        config.system.ambient = Kelvin::from_celsius(78);
        config.system.cores[0].damage = 0.6;
        const Scenario scenario{.duration = 15 * whole_year,
                                .fidelity = Fidelity::fast_forward,
                                .control_mode = control_mode};
        return simulate(config, scenario).worn_out_after.value();
    };
    CHECK(life("haof", ControllerMode::schedule) > life("ofa", ControllerMode::keep_plan) * 1.05);
    CHECK(life("haof+", ControllerMode::schedule) > life("ofa", ControllerMode::keep_plan) * 1.05);
}

TEST_CASE("a daily ambient cycle adds the damage of one thermal cycle a day") {
    const Config config = warm_config(1, 2);
    const SimulationResult result = simulate(config, {.duration = 100 * day,
                                                      .fidelity = Fidelity::fast_forward,
                                                      .control_mode = ControllerMode::keep_plan,
                                                      .ambient = profile_of("0,20\n43200,50")});
    const Cycle daily{.range = 30, .peak = result.hottest.value, .count = 1};
    CHECK(result.wear.cores[0].cycling() ==
          near(100 * cycle_damage(config.system.profile.wear, daily), 0.02));
}

TEST_CASE("a lost core's tasks move, and with no core left they are shed") {
    for (const Fidelity fidelity : {Fidelity::exact, Fidelity::fast_forward}) {
        const SimulationResult result = simulate(
            warm_config(2, 4),
            {.duration = 100s, .fidelity = fidelity, .losses = {{0, 20'050ms}, {1, 59'990ms}}});
        for (const TaskTotals& task : result.progress.tasks) {
            CHECK(task.jobs.released == 60);
            CHECK(task.jobs.ok >= 58);
            CHECK(task.jobs.shed == 40);
        }
        CHECK(result.last_estimate.cores.empty());
    }
}

TEST_CASE("an ambient profile holds each sample, repeats, and is read as spreadsheets save it") {
    for (const std::string_view text :
         {"time_s,celsius\n0,20.5\n3600,30\n", "0,20.5\n3600,30", "\n# a day\n0\t20.5\n3600\t30\n",
          "\"Celsius\";\"Note\";\"Time_h\"\n20,5;\"a;b\";7\n+30;;8\n;;\n"}) {
        const AmbientSeries profile = profile_of(text);
        CHECK(profile.at(3599s).celsius() == near(20.5, 1e-9));
        CHECK(profile.at(3600s).celsius() == near(30, 1e-9));
        CHECK(profile.at(7200s).celsius() == near(20.5, 1e-9));
    }
    const auto refused = [](std::string_view text, const char* cause) {
        CHECK_THROWS_WITH_AS(profile_of(text), doctest::Contains(cause), InputError);
    };
    refused("time_s,celsius\n", "no sample");
    refused("time_s,fahrenheit\n0,70", "day.csv:1: there is no temperature column");
    refused("0,20\n0,30", "day.csv:2: its time");
    refused("0,20\n5,nan", "day.csv:2: column 2 needs a number");
    refused("0,20\n5", "day.csv:2: column 2 needs a number");
    refused("0;20\n3.600;30", "day.csv:2: the time '3.600' may be thousands or decimals");
    CHECK(profile_of("0.000,20\n3.600,30").at(4s).celsius() == near(30, 1e-9));
    refused("0,293", "degrees Celsius");
}

}  // namespace haof::test
