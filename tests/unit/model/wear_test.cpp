// Tests rainflow counting, the wear mechanisms, the heat model, and how they combine into a plan's
// MTTF.

#include "model/wear.hpp"

#include <doctest/doctest.h>

#include <map>

#include "model/evaluate.hpp"
#include "model/heat.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

using namespace haof;
using namespace haof::test;

namespace {

using Counts = std::map<double, double>;  ///< cycles by range

Rainflow::Sink into(Counts& counts) {
    return [&](const Cycle& cycle) { counts[cycle.range] += cycle.count; };
}

Counts counted(std::span<const double> history, double noise = 0) {
    Counts counts;
    Rainflow rainflow{noise};
    for (const double value : history) {
        rainflow.add(value, into(counts));
    }
    rainflow.count_residue(into(counts));
    return counts;
}

/// Draws temperatures in half kelvins, like the TX2's sensors, so that ties and plateaus are
/// common.
std::vector<double> random_history(TestRng& rng) {
    std::vector<double> history{320};
    for (int samples = rng.between(1, 200); samples > 0; --samples) {
        const int range = rng.chance(0.2) ? 20 : 2;
        history.push_back(history.back() + 0.5 * rng.between(-range, range));
    }
    return history;
}

/// Returns the mean of the damage still to come, by the midpoint rule.
double integrated_survival(const WearConstants& wear, double damage, double range) {
    constexpr int slices = 20'000;
    double sum = 0;
    for (int i = 0; i < slices; ++i) {
        sum += std::exp(log_survival(wear, damage, (i + 0.5) * range / slices));
    }
    return sum * range / slices;
}

}  // namespace

TEST_CASE("rainflow gives the counts of the ASTM E1049 example") {
    const Counts expected{{3, 0.5}, {4, 1.5}, {6, 0.5}, {8, 1}, {9, 0.5}};
    CHECK(counted(std::vector<double>{-2, 1, -3, 5, -1, 3, -4, 4, -2}) == expected);
    // Samples between the reversals, and repeated ones, change nothing.
    CHECK(counted(std::vector<double>{-2, -2, 0, 1, 1, -3, 0, 2, 5, -1, 3, 0, -4, 4, 4, -2}) ==
          expected);
}

TEST_CASE("rainflow resumed from its residue counts as if never interrupted") {
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const std::vector<double> history = random_history(rng);
        Counts counts;
        Rainflow rainflow{2};
        for (const double value : history) {
            rainflow.add(value, into(counts));
            if (rng.chance(0.2)) {
                rainflow = Rainflow{2, rainflow.residue()};
            }
        }
        rainflow.count_residue(into(counts));
        CHECK(counts == counted(history, 2));
    }
}

TEST_CASE("the noise gate drops the small cycles and changes no other") {
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const std::vector<double> history = random_history(rng);
        Counts large = counted(history);
        large.erase(large.begin(), large.lower_bound(2));
        CHECK(counted(history, 2) == large);
    }
}

TEST_CASE("a thermal cycle's damage follows its range, peak and count") {
    const WearConstants wear;
    CHECK(cycle_damage(wear, {100, 373.15, 1}) == near(1.0 / 3000));
    CHECK(cycle_damage(wear, {50, 373.15, 0.5}) == near(0.19614602 / 6000, 1e-7));
    CHECK(cycle_damage(wear, {100, 323.15, 1}) == near(0.23608 / 3000, 1e-4));
}

TEST_CASE("at the reference point each mechanism gives a third of the wear") {
    const System system = small_system(1);
    const Damage damage = damage_rate(system.profile.wear, cluster_of(system, 0), {{0, 0, 1}},
                                      Kelvin::from_celsius(85))
                              .over(5 * year);
    CHECK(damage.em == near(1.0 / 3));
    CHECK(damage.tddb == near(1.0 / 3));
    CHECK(damage.sm == near(1.0 / 3));
}

TEST_CASE("away from the reference point wear follows the written formulas") {
    const System system = small_system(1);
    const double k = 8.617333262e-5;
    const double t = 330;
    const double arrhenius = std::exp(0.9 / k * (1 / 358.15 - 1 / t));
    const auto g = [&](double volts, double kelvin) {
        return std::pow(volts, 78 - 0.081 * kelvin) *
               std::exp(-(0.759 - 66.8 / kelvin - 8.37e-4 * kelvin) / (k * kelvin));
    };
    const Damage thirds =
        damage_rate(system.profile.wear, cluster_of(system, 0), {{0, 0.3, 0.2}, 0}, {t})
            .over(15 * year);
    CHECK(thirds.em == near(arrhenius * (0.3 * std::pow(0.9 * 0.75, 1.1) + 0.2)));
    CHECK(thirds.tddb == near((0.5 * g(0.8, t) + 0.3 * g(0.9, t) + 0.2 * g(1, t)) / g(1, 358.15)));
    CHECK(thirds.sm == near(arrhenius * std::pow(170 / 141.85, 2.5)));
}

TEST_CASE("remaining life is the integral of survival, for any slope and damage") {
    WearConstants wear;
    CHECK(remaining_life(wear, 0, 1e-8).count() == near(1e8));
    CHECK(remaining_life(wear, 0.5, 0) == forever);
    for (const double slope : {1.0, 1.5, 2.0, 3.5}) {
        for (const double damage : {0.0, 0.3, 1.0, 5.0, 27.0, 28.0, 100.0}) {
            CAPTURE(slope);
            CAPTURE(damage);
            wear.weibull_slope = slope;
            const double life = remaining_life(wear, damage, 1).count();
            CHECK(life == near(integrated_survival(wear, damage, 30 * life), 1e-6));
        }
    }
}

TEST_CASE("a core is heated by the package, by itself and by what its sensor adds") {
    System system = small_system(2);
    system.profile.package.other_watts = 1;
    system.cores[1].sensor_offset_kelvin = 7;
    add_task(system, "t", 250ms, 1s);
    // The spare run of `retry` draws nothing: 0.25 x 2 W + 0.75 x 0.1 W, beside an idle 0.1 W.
    const MttfEstimate estimate = evaluate(system, {{{RedundancyMode::retry, {{0, 2}}}}});
    CHECK(estimate.cores[0].temperature.celsius() == near(25 + 4 * 1.675 + 2 * 0.575));
    CHECK(estimate.cores[1].temperature.celsius() == near(25 + 4 * 1.675 + 2 * 0.1 + 7));
    CHECK(estimate.hottest() == estimate.cores[1].temperature);
}

TEST_CASE("each term of the heat follows its own time constant") {
    const System system = small_system(1);
    const std::vector<Usage> idle{{{0, 0, 0}}};
    const std::vector<Usage> busy{{{0, 0, 1}}};
    HeatState at_once{system, idle};
    HeatState in_steps{system, idle};
    at_once.advance(system, busy, 2s);
    for (int step = 0; step < 20; ++step) {
        in_steps.advance(system, busy, 100ms);
    }
    const double rise = 0.6 + 1.9 * (4 * -std::expm1(-2.0 / 60) + 2 * -std::expm1(-2.0));
    CHECK(at_once.rise_kelvin(0) == near(rise));
    CHECK(in_steps.rise_kelvin(0) == near(rise));
}

TEST_CASE("only cores that share a frequency idle at their cluster's step") {
    const auto idle_step_of_last = [](System system) {
        add_task(system, "t", 10ms, 1s);
        return planned_usage(system, spread_at_top_step(system)).back().idle_step;
    };
    CHECK(idle_step_of_last(small_system(2, true)) == 2);
    CHECK(idle_step_of_last(small_system(2, false)) == 0);
    CHECK(idle_step_of_last(small_system(1, true)) == 0);
}

TEST_CASE("the system's MTTF is the weakest core's lesser limit") {
    System system = small_system(2);
    system.cores[1].cycling_per_s = 1e-7;
    add_task(system, "t", 100ms, 1s);
    const MttfEstimate estimate = evaluate(system, spread_at_top_step(system));
    CHECK(estimate.cores[0].mttf.count() == near(100 / 1e-7, 1e-6));
    CHECK(!estimate.cores[0].limited_by_wear());
    CHECK(estimate.cores[1].limited_by_wear());
    CHECK(estimate.mttf.count() == near(1e7, 0.01));
}

TEST_CASE("a series of like cores fails sooner by the root of their number") {
    const System system = small_system(4);
    const MttfEstimate estimate = evaluate(system, {});
    const SeriesEstimate series = series_estimate(system, estimate, 24h);
    CHECK(series.mttf_permanent.count() == near(estimate.mttf.count() / 2, 1e-6));
    CHECK(series.mttf == series.mttf_permanent);
    CHECK(series.availability == near(series.mttf / (series.mttf + 24h)));
    CHECK(series.downtime_per_year / year == near(1 - series.availability, 1e-6));
}
