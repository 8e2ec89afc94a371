// Tests the lifetime models that are built from a configuration and from a history.

#include "analysis/lifetime/from_config.hpp"

#include "analysis/lifetime/exact.hpp"
#include "analysis/lifetime/from_history.hpp"
#include "analysis/lifetime/hottest_ambient.hpp"
#include "base/errors.hpp"
#include "policy/common/initial_plan.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Each task takes 40% of a core, so two fit on one.
LifetimeScenario scenario_of(int cores, int tasks) {
    LifetimeScenario scenario{small_system(cores), {.name = "ofa"}};
    for (int task = 0; task < tasks; ++task) {
        add_task(scenario.system, "task" + std::to_string(task), 40ms, 100ms);
    }
    return scenario;
}

std::size_t fatal_of(const LifetimeScenario& scenario) {
    return fatal_failures(plan_for_failures(scenario).sharing).most;
}

}  // namespace

TEST_CASE("the system dies when its tasks no longer fit") {
    CHECK(fatal_of(scenario_of(4, 2)) == 4);
    CHECK(fatal_of(scenario_of(4, 4)) == 3);
    CHECK(fatal_of(scenario_of(4, 7)) == 1);
    CHECK_THROWS_AS(fatal_of(scenario_of(4, 9)), Infeasible);

    LifetimeScenario scenario = scenario_of(4, 2);
    scenario.min_alive = 3;
    CHECK(fatal_of(scenario) == 2);
    scenario.min_alive = 1;
    scenario.phases = {{year}, {.length = year, .load = 2}};
    CHECK(fatal_of(scenario) == 3);
}

TEST_CASE("each state wears as the policy's plan for its survivors does") {
    LifetimeScenario scenario = scenario_of(3, 3);
    scenario.system.cores[1].damage = 0.5;
    const LoadSharing sharing = plan_for_failures(scenario).sharing;
    const double mean_life = age_of_mean_life(2);
    CHECK(sharing.initial_age[1] == near(0.5 * mean_life));

    const System left = with_cores(scenario.system, core_bit(0) | core_bit(2));
    const MttfEstimate estimate =
        evaluate(left, policy_named("ofa").plan(left, scenario.policy).plan);
    const std::span<const double> ageing = sharing.ageing(sharing.states[0].next[1], 0);
    CHECK(ageing[0] == near(estimate.cores[0].wear_per_s * mean_life));
    CHECK(ageing[1] == 0);
    CHECK(ageing[2] == near(estimate.cores[1].wear_per_s * mean_life));
    CHECK(ageing[0] > sharing.ageing(0, 0)[0]);
}

TEST_CASE("a system that needs every core has the series life of its plan") {
    LifetimeScenario scenario = scenario_of(2, 4);
    scenario.system.cores[0].damage = 0.3;
    const System& system = scenario.system;
    const MttfEstimate estimate =
        evaluate(system, policy_named("ofa").plan(system, scenario.policy).plan);
    CHECK(exact_life(plan_for_failures(scenario).sharing).value().mean.count() ==
          near(series_estimate(system, estimate, 1h).mttf_permanent.count(), 1e-4));
}

TEST_CASE("a record gives the cores in service, their damage and the ambient that wore them") {
    const System configured = scenario_of(3, 2).system;
    System real = with_cores(configured, core_bit(0) | core_bit(1));
    real.ambient = Kelvin::from_celsius(61);
    BoardRecord record;
    for (const CoreEstimate& core :
         evaluate(real, initial_plan(real, InitialAssignment::balanced)).cores) {
        record.wear.push_back({.cpu = core.cpu,
                               .initial_damage = 0.25,
                               .damage = {.em = core.wear_per_s * year.count()},
                               .observed = year});
    }
    record.wear.push_back(
        {.cpu = 2, .damage = {.em = 1}, .observed = year, .quarantine_reason = "wrong results"});

    const RecordedSystem recorded = recorded_system(configured, record);
    REQUIRE(recorded.system.cores.size() == 2);
    CHECK(recorded.system.cores[1].damage == near(0.25 + record.wear[1].damage.em));
    CHECK(recorded.system.ambient.celsius() == near(61, 1e-4));
    CHECK_THROWS_AS(recorded_system(configured, {}), InputError);
}

TEST_CASE("the hottest ambient is found to a tenth of a degree in few tries") {
    int tries = 0;
    const auto smooth = [&](Kelvin ambient) {
        ++tries;
        return year * std::exp2((71.26 - ambient.celsius()) / 9);
    };
    const auto jumpy = [](Kelvin ambient) { return ambient.celsius() < 3.55 ? 900 * year : 1h; };
    const Kelvin guess = Kelvin::from_celsius(25);
    CHECK(hottest_ambient_for(year, guess, smooth).value().celsius() == near(71.2));
    CHECK(tries <= 5);
    CHECK(hottest_ambient_for(year, guess, jumpy).value().celsius() == near(3.5));
    CHECK(hottest_ambient_for(1s, guess, smooth) == hottest_ambient);
    CHECK(!hottest_ambient_for(1e9 * year, guess, smooth));
}

}  // namespace haof::test
