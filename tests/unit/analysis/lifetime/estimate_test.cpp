// Tests the Monte Carlo and exact lifetimes against each other, closed forms and CALIPER's tables.

#include "analysis/lifetime/monte_carlo.hpp"

#include <numbers>

#include "analysis/lifetime/approximations.hpp"
#include "analysis/lifetime/exact.hpp"
#include "analysis/lifetime/from_history.hpp"
#include "model/wear.hpp"
#include "support/emulator.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "support/systems.hpp"
#include "unit/analysis/lifetime/caliper_grids.hpp"

namespace haof::test {
namespace {

/// The references hold to 0.05%. An emulator has time for only 0.5%.
constexpr double tolerance = under_emulator ? 5e-3 : 5e-4;
constexpr double precision_for_it = tolerance / 2.5;

constexpr std::string_view uneven =
    "# 30000 50000 90000\n0 0 35000 60000\n1 20000 0 70000\n2 25000 30000 0\n"
    "0,1 0 0 40000\n1,0 0 0 10000\n0,2 0 20000 0\n2,0 0 20000 0\n1,2 9000 0 0\n2,1 15000 0 0\n";

constexpr std::string_view seasons =
    "# 20000 90000\n# 70000 15000\n# 50000 50000\n0 0 30000\n1 8000 0\n1 40000 0\n";

LoadSharing system_of(std::string_view text, const CaliperOptions& options = {}) {
    return table_of(text, options).system;
}

LoadSharing worn(double slope) {
    LoadSharing system = system_of(uneven, {.min_alive = 2, .slope = slope});
    system.initial_age = {0, 0.4, 1.7};
    return system;
}

LoadSharing seasonal(double slope) {
    return system_of(seasons, {.remap_periods = {30000h, 14000h}, .slope = slope});
}

LoadSharing alike(std::size_t cores, std::size_t needed, double slope, double damage = 0) {
    return without_replanning(std::vector(cores, WearingCore{damage, 1 / year.count()}), slope,
                              needed);
}

/// Simulates one life by the steps of CALIPER's paper: every change of workload is walked, and
/// every survivor draws again after each failure.
double literal_life_s(const LoadSharing& system, TestRng& rng) {
    std::vector<double> age = system.initial_age;
    double now_s = 0;
    std::size_t phase = 0;
    double left_s = system.phases[0].count();
    for (StateIndex state = 0; state != system_dead;) {
        const std::span<const double> ageing = system.ageing(state, phase);
        double wait_s = left_s;
        std::optional<CoreIndex> failing;
        for (CoreIndex core = 0; core < age.size(); ++core) {
            const double hazard = std::pow(age[core], system.slope) - std::log(rng.real(0, 1));
            const double time_s = (std::pow(hazard, 1 / system.slope) - age[core]) / ageing[core];
            if (ageing[core] > 0 && time_s < wait_s) {
                wait_s = time_s;
                failing = core;
            }
        }
        for (CoreIndex core = 0; core < age.size(); ++core) {
            age[core] += ageing[core] * wait_s;
        }
        now_s += wait_s;
        left_s -= wait_s;
        if (failing) {
            state = system.states[state].next[*failing];
        } else {
            phase = (phase + 1) % system.phases.size();
            left_s = system.phases[phase].count();
        }
    }
    return now_s;
}

}  // namespace

TEST_CASE("the grids of CALIPER's paper have their integrated lives") {
    struct Reference {
        Grid grid;
        int fatal;
        double hours;
    };
    for (const auto& [grid, fatal, expected] : {Reference{{2, 1}, 2, 188963.4221},
                                                {{2, 2}, 3, 148354.0804},
                                                {{3, 4}, 1, 44780.2417},
                                                {{3, 4}, 2, 66593.7728},
                                                {{3, 4}, 3, 82374.5158},
                                                {{3, 4}, 4, 94889.7983}}) {
        const LoadSharing system = system_of(grid.table(fatal - 1));
        CHECK(hours(estimate_life(system, {.precision = precision_for_it}).mean()) ==
              near(expected, tolerance));
        if (fatal < (under_emulator ? 3 : 4)) {
            CHECK(hours(exact_life(system).value().mean) == near(expected, 1e-7));
        }
    }
}

TEST_CASE("the 3x4 grid has its sampled lives for five to seven failures") {
    const Grid grid{3, 4};
    for (const auto& [fatal, expected] : {std::pair{5, 105120.0}, {6, 113495.0}, {7, 120200.7}}) {
        const std::vector<CoreSet> sets = surviving_sets(
            first_cores(12),
            [needed = 13 - fatal](CoreSet alive) { return std::popcount(alive) >= needed; });
        LoadSharing system{.initial_age = std::vector<double>(12)};
        system.states = states_of_sets(12, sets, [&](CoreSet alive) {
            std::vector<double> ageing_per_s(12);
            for (int core = 0; core < 12; ++core) {
                const double scale = grid.scale_hours(core / 4, core % 4, first_cores(12) & ~alive);
                ageing_per_s[core] = scale > 0 ? 1 / (3600 * scale) : 0;
            }
            return ageing_per_s;
        });
        CHECK(hours(estimate_life(system, {.precision = precision_for_it}).mean()) ==
              near(expected, tolerance));
    }
}

TEST_CASE("CALIPER's own tables have their reference lives") {
    const auto data = reference_data();
    if (!data) {
        return;
    }
    struct Reference {
        const char* file;
        std::size_t min_alive;
        double hours;
    };
    for (const auto& [file, min_alive, expected] : {Reference{"example2oo3_fixed", 2, 47560.3225},
                                                    {"example2oo3_fixed", 1, 50705.5222},
                                                    {"g2x1_min1", 1, 188963.4221},
                                                    {"g2x2_min2", 2, 148354.0804},
                                                    {"g3x4_min10", 10, 82374.5158},
                                                    {"g3x4_min9", 9, 94889.7983},
                                                    {"het", 1, 79609.0895},
                                                    {"per", 2, 37166.5}}) {
        const std::string text = contents_of(*data / "caliper" / (std::string{file} + ".txt"));
        const LoadSharing system = system_of(text, {min_alive, {8760h}});
        CHECK(hours(estimate_life(system, {}).mean()) == near(expected, 5e-4));
    }
}

TEST_CASE("the 95% interval covers the exact life for 93 to 97% of 1,000 seeds") {
    if (under_emulator) {
        report_skipped("it takes minutes under an emulator");
        return;
    }
    // The first case stops at once, and the second when its spread looks small enough.
    for (const auto& [system, precision] :
         {std::pair{system_of(uneven), 1e-2}, {system_of(Grid{2, 2}.table(2)), 2.5e-4}}) {
        const double exact_s = exact_life(system).value().mean.count();
        int covered = 0;
        for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
            const MeanEstimate life =
                estimate_life(system, {.precision = precision, .seed = seed}).life_s;
            covered += std::abs(life.mean - exact_s) <= life.half_width(0.95) ? 1 : 0;
        }
        CHECK(covered >= 930);
        CHECK(covered <= 970);
    }
}

TEST_CASE("every instruction set agrees with integration, for any slope, phases and wear") {
    for (const LoadSharing& system : {worn(0.7), worn(2), worn(3.5), seasonal(2), seasonal(3.5)}) {
        const double exact_s = exact_life(system).value().mean.count();
        for (const TrialKernel& kernel : trial_kernels()) {
            INFO(std::string{kernel.name}, " at slope ", system.slope, " in ",
                 system.phases.size());
            const MeanEstimate life =
                estimate_life(system, {.precision = 2e-3, .kernel = kernel}).life_s;
            CHECK(std::abs(life.mean - exact_s) < life.half_width(0.9999));
        }
    }
}

TEST_CASE("changing workloads give what the paper's steps give, and not what their mean does") {
    const LoadSharing system = system_of(seasons, {.remap_periods = {20000h}, .slope = 3});
    TestRng rng{1};
    constexpr int trials = 40'000;
    double literal_s = 0;
    for (int trial = 0; trial < trials; ++trial) {
        literal_s += literal_life_s(system, rng) / trials;
    }
    const SamplingOptions rough{.precision = 1e-3};
    CHECK(estimate_life(system, rough).life_s.mean == near(literal_s, 0.008));
    CHECK(estimate_life(with_mean_ageing(system), rough).life_s.mean != near(literal_s, 0.016));
}

TEST_CASE("workloads that change often wear as their mean") {
    const LoadSharing system = system_of(seasons, {.remap_periods = {10s}});
    const Seconds mean = exact_life(with_mean_ageing(system)).value().mean;
    CHECK(estimate_life(system, {.precision = 1e-3}).mean() / mean == near(1, 2e-3));
}

TEST_CASE("one worn core has the model's remaining life") {
    for (const double slope : {0.5, 1.0, 2.0, 8.0}) {
        for (const double damage : {0.0, 0.6, 3.0, 50.0}) {
            INFO("slope ", slope, ", damage ", damage);
            const Seconds expected =
                remaining_life({.weibull_slope = slope}, damage, 1 / year.count());
            const SamplingOptions sampling{.precision = 2e-3};
            CHECK(estimate_life(alike(1, 1, slope, damage), sampling).mean() / expected ==
                  near(1, 4e-3));
        }
    }
}

TEST_CASE("the curve, the percentiles and a mission follow two out of three") {
    const auto alive = [](double years) {
        const double one = std::exp(-std::numbers::pi / 4 * years * years);
        return one * one * (3 - 2 * one);
    };
    const LifeEstimate life = estimate_life(alike(3, 2, 2), {.mission = year / 2});
    const MeanEstimate chance = life.mission_chance.value();
    CHECK(std::abs(chance.mean - alive(0.5)) < chance.half_width(0.999));
    CHECK(chance.half_width(0.95) < 2e-3);
    for (const double share : {0.1, 0.5, 0.9}) {
        CHECK(1 - alive(life.curve.time_to_lose(share) / year) == near(share, 0.01));
    }
    const std::vector<SurvivalPoint> points = survival_points(life.curve);
    CHECK(points.size() > 100);
    CHECK(points.back().alive <= 1e-3);
    for (const SurvivalPoint& point : points) {
        CHECK(std::abs(point.alive - alive(point.time / year)) < 2e-3);
    }
}

TEST_CASE("sampling stops at the precision, or says that it ran out of trials") {
    const LoadSharing system = system_of(uneven);
    const LifeEstimate rough = estimate_life(system, {.precision = 0.01});
    CHECK(rough.trials == min_trials);
    const double tighter = rough.life_s.half_width(0.95) / rough.life_s.mean * 0.99;
    const LifeEstimate fine = estimate_life(system, {.precision = tighter});
    CHECK(fine.trials > min_trials);
    CHECK(fine.precise);
    CHECK(fine.life_s.half_width(0.95) <= tighter * fine.life_s.mean);
    const LifeEstimate cut = estimate_life(system, {.precision = 1e-6, .max_trials = 100'000});
    CHECK(cut.trials == 65'536);
    CHECK(!cut.precise);
}

TEST_CASE("an interval is Student's for 128 replicates") {
    CHECK(MeanEstimate{0, 1}.half_width(0.95) == near(1.97882, 1e-5));
    CHECK(MeanEstimate{0, 1}.half_width(0.99) == near(2.61510, 1e-5));
}

TEST_CASE("the lattice needs under a quarter of the trials that random points do") {
    // One life of this grid has a standard deviation of 24,200 h.
    const LifeEstimate life = estimate_life(system_of(Grid{3, 4}.table(3)), {.precision = 5e-4});
    const double random_error_s = 24'200 * 3600 / std::sqrt(static_cast<double>(life.trials));
    CHECK(life.life_s.standard_error < random_error_s / 2);
}

TEST_CASE("the order of the jobs changes no bit, and the seed does") {
    const LoadSharing system = system_of(uneven);
    const auto backwards = [](std::size_t count, const ParallelFor::Body& body) {
        while (count-- > 0) {
            body(count, 0);
        }
    };
    SamplingOptions sampling{.precision = 1e-6, .max_trials = 4 * min_trials};
    const LifeEstimate one = estimate_life(system, sampling);
    const LifeEstimate other = estimate_life(system, sampling, {1, backwards});
    CHECK(one.life_s.mean == other.life_s.mean);
    CHECK(one.life_s.standard_error == other.life_s.standard_error);
    CHECK(one.curve.time_to_lose(0.1) == other.curve.time_to_lose(0.1));
    sampling.seed = 2;
    CHECK(estimate_life(system, sampling).life_s.mean != one.life_s.mean);
}

TEST_CASE("the approximations have their closed forms") {
    const double mean = std::sqrt(std::numbers::pi) / 2;
    const auto exact_hours = [](const LoadSharing& system) {
        return hours(exact_life(system).value().mean);
    };
    const LoadSharing pair = system_of("# 3000 4000\n0 0 4000\n1 3000 0\n");
    CHECK(exact_hours(until_first_failure(pair)) == near(2400 * mean));
    CHECK(exact_hours(pair) == near((3000 + 4000 - 2400) * mean, 1e-7));
    CHECK(exact_hours(until_first_failure(at_worst_temperature(pair))) ==
          near(3000 * mean / std::numbers::sqrt2));
    const double age = 0.75 * mean;
    CHECK(hours(sum_of_mttfs(pair)) ==
          near(3000 * mean + 4000 * mean * std::exp(age * age) * std::erfc(age)));
}

TEST_CASE("integration declines what would take too long") {
    CHECK(!exact_life(alike(12, 5, 2), 1e5));
}

}  // namespace haof::test
