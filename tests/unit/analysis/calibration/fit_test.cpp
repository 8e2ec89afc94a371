// Tests the power and thermal fits on synthetic recordings of boards whose constants are known.

#include <doctest/doctest.h>

#include "analysis/calibration/power_fit.hpp"
#include "analysis/calibration/thermal_fit.hpp"
#include "base/errors.hpp"
#include "model/heat.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

constexpr Seconds interval{1};

System random_board(TestRng& rng) {
    System board = small_system(3);
    board.ambient = Kelvin::from_celsius(rng.real(0, 50));
    board.profile.package = {rng.real(2, 6), Seconds{rng.real(30, 200)}, 1};
    Cluster& cluster = board.profile.clusters[0];
    cluster.sensor.clear();
    cluster.core_kelvin_per_watt = rng.real(1, 3);
    cluster.core_time_constant = Seconds{rng.real(1, 4)};
    board.profile.package.fast_share = rng.real(0.1, 0.2);
    board.profile.package.fast_time_constant = cluster.core_time_constant;
    cluster.idle_watts = rng.real(0.1, 0.2);
    const double scale = rng.real(0.7, 1.5);
    for (StepIndex step = 0; step < 3; ++step) {
        cluster.steps[step].busy_watts =
            cluster.idle_watts + scale * std::array{0.5, 1.0, 2.0}[step];
    }
    return board;
}

/// Returns a profile that is right only in the shape of its curve of watts.
BoardProfile wrong_profile() {
    BoardProfile profile = small_system(3).profile;
    profile.package = {1, Seconds{500}, 1};
    Cluster& cluster = profile.clusters[0];
    cluster.core_kelvin_per_watt = 0.3;
    cluster.core_time_constant = Seconds{0.3};
    cluster.sensor.clear();
    cluster.idle_watts = 0.05;
    for (StepIndex step = 0; step < 3; ++step) {
        cluster.steps[step].busy_watts = std::array{0.55, 1.05, 2.05}[step];
    }
    return profile;
}

/// Simulates a recording with the planner's own thermal model and sensors with half-kelvin steps. A
/// core's load changes with `chance` in each interval.
std::vector<Activity> recording(const System& board, TestRng& rng, double chance) {
    const Cluster& cluster = board.profile.clusters[0];
    std::vector<Usage> usage(3, Usage{{0, 0, 0.6}});
    HeatState heat{board, usage};
    std::vector<StepIndex> steps(3, 2);
    std::vector<Activity> log(1000, Activity{.length = interval, .cpu_watts = 0.0});
    for (Activity& activity : log) {
        for (CoreIndex core = 0; core < 3; ++core) {
            if (rng.chance(chance)) {
                steps[core] = rng.index(3);
                usage[core] = {{0, 0, 0}};
                usage[core].busy_share[steps[core]] = rng.between(0, 2) / 2.0;
            }
        }
        heat.advance(board, usage, interval);
        for (CoreIndex core = 0; core < 3; ++core) {
            const double kelvin = heat.temperature(board, core).value + rng.real(-0.25, 0.25);
            activity.cores.push_back({static_cast<Cpu>(core), 0, true, usage[core].utilization(),
                                      cluster.steps[steps[core]].frequency,
                                      Kelvin{std::round(2 * kelvin) / 2}});
            *activity.cpu_watts += core_watts(cluster, usage[core]);
        }
    }
    return log;
}

}  // namespace

TEST_CASE("a board's constants are found again from noisy readings") {
    for (int seed = 0; seed < 6; ++seed) {
        CAPTURE(seed);
        TestRng rng(seed);
        const System board = random_board(rng);
        const std::vector<Activity> log = recording(board, rng, 0.02);
        const BoardProfile powered = fit_power(wrong_profile(), log).value().profile;
        const ThermalFit fit = fit_thermal(powered, thermal_trace(powered, log));

        const Cluster& truth = board.profile.clusters[0];
        const Cluster& found = fit.profile.clusters[0];
        CHECK(found.idle_watts == near(truth.idle_watts, 0.01));
        CHECK(found.steps[1].busy_watts == near(truth.steps[1].busy_watts, 0.01));
        CHECK(found.core_kelvin_per_watt == near(truth.core_kelvin_per_watt, 0.03));
        CHECK(found.core_time_constant.count() == near(truth.core_time_constant.count(), 0.15));
        const PackageThermal& package = board.profile.package;
        CHECK(fit.profile.package.kelvin_per_watt == near(package.kelvin_per_watt, 0.05));
        CHECK(fit.profile.package.time_constant.count() ==
              near(package.time_constant.count(), 0.07));
        CHECK(fit.profile.package.fast_share == near(package.fast_share, 0.1));
        CHECK(std::abs(fit.ambient.value - board.ambient.value) < 0.6);
        CHECK(fit.errors_kelvin.left_out < 0.25);
        CHECK(fit.errors_kelvin.before > 1);
    }
}

TEST_CASE("a constant load determines nothing until the ambient is known") {
    TestRng rng{1};
    System board = random_board(rng);
    BoardProfile profile = board.profile;
    profile.package.kelvin_per_watt = 1;
    ThermalTrace record = thermal_trace(profile, recording(board, rng, 0));
    for (const FittedConstant& constant : fit_thermal(profile, record).constants) {
        CAPTURE(constant.key);
        CHECK_FALSE(constant.fitted);
        CHECK(constant.after == constant.before);
    }
    record.ambient = board.ambient;
    CHECK(fit_thermal(profile, record).profile.package.kelvin_per_watt ==
          near(board.profile.package.kelvin_per_watt, 0.02));
}

TEST_CASE("the error is that of readings that the fit has not seen") {
    TestRng rng{2};
    const System board = random_board(rng);
    ThermalTrace record = thermal_trace(board.profile, recording(board, rng, 0.02));
    for (std::size_t i = 800; i < 1000; ++i) {
        for (std::optional<Kelvin>& reading : record.intervals[i].temperatures) {
            reading->value += 3;
        }
    }
    // A fit that had seen the last fifth would have taken up part of the 3 K.
    CHECK(fit_thermal(board.profile, record).errors_kelvin.worst_fold == near(3, 0.03));
}

TEST_CASE("a few samples with the wrong frequency do not bend the watts") {
    TestRng rng{3};
    const System board = random_board(rng);
    const Cluster& truth = board.profile.clusters[0];
    std::vector<Activity> log = recording(board, rng, 0.05);
    for (std::size_t i = 0; i < log.size(); i += 15) {
        for (CoreActivity& core : log[i].cores) {
            core.busy_frequency = truth.steps[0].frequency;
        }
    }
    const Cluster found = fit_power(wrong_profile(), log).value().profile.clusters[0];
    CHECK(found.steps[2].busy_watts == near(truth.steps[2].busy_watts, 0.01));
    CHECK(found.idle_watts == near(truth.idle_watts, 0.05));
}

TEST_CASE("without a rail there is no fit of watts, and without readings none of heat") {
    TestRng rng{4};
    const System board = random_board(rng);
    std::vector<Activity> log = recording(board, rng, 0.02);
    for (Activity& activity : log) {
        activity.cpu_watts.reset();
    }
    CHECK_FALSE(fit_power(board.profile, log));
    CHECK(fit_thermal(board.profile, thermal_trace(board.profile, log)).errors_kelvin.left_out <
          0.25);
    for (std::size_t i = 200; i < log.size(); ++i) {
        for (CoreActivity& core : log[i].cores) {
            core.temperature.reset();
        }
    }
    CHECK(fit_thermal(board.profile, thermal_trace(board.profile, log)).errors_kelvin.left_out < 1);
    log.resize(5);
    CHECK_THROWS_AS(fit_thermal(board.profile, thermal_trace(board.profile, log)), InputError);
    CHECK_THROWS_AS(fit_thermal(board.profile, thermal_trace(board.profile, {})), InputError);
}

}  // namespace haof::test
