// Tests the thermal formula on numbers that can be checked by hand, and that HeatState follows it.

#include "model/thermal_formula.hpp"

#include <doctest/doctest.h>

#include "model/heat.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

using namespace haof;
using namespace haof::test;

TEST_CASE("a source is heated by its own watts, and through the package by those of all") {
    System system = small_system(2);
    system.profile.package = {.kelvin_per_watt = 4, .other_watts = 1.5};
    system.profile.clusters[0].core_kelvin_per_watt = 3;
    system.profile.clusters[0].idle_watts = 0.25;
    std::vector<HeatSource> sources =
        heat_sources(system, [](CoreIndex core) { return core == 0 ? 0.5 : 2.0; });
    const HeatSource last_core = sources.back();
    CHECK(steady_temperature({300}, last_core, package_heat(system, sources)).value == 322);
    CHECK(idle_package_heat(system).rise_kelvin() == 8);

    sources.push_back({.watts = 5, .kelvin_per_watt = 100});
    CHECK(steady_temperature({300}, last_core, package_heat(system, sources)).value == 342);
}

TEST_CASE("HeatState starts at the formula's steady temperature") {
    System system = small_system(2);
    system.profile.package = {.kelvin_per_watt = 4, .other_watts = 1.5, .fast_share = 0.3};
    system.profile.clusters[0].core_kelvin_per_watt = 3;
    add_task(system, "a", 30ms, 100ms);
    const std::vector<Usage> usage = planned_usage(system, spread_at_top_step(system));
    const std::vector<HeatSource> sources = heat_sources(
        system, [&](CoreIndex core) { return core_watts(cluster_of(system, core), usage[core]); });
    for (CoreIndex core = 0; core < 2; ++core) {
        const Kelvin steady = steady_temperature(system.ambient, std::span{sources}.last(2)[core],
                                                 package_heat(system, sources));
        CHECK(HeatState{system, usage}.temperature(system, core).value == near(steady.value));
    }
}

TEST_CASE("a lag has 1/e of the way left after one time constant") {
    CHECK(lag_step(10, 20, lag_decay(0s, 5s)) == 10);
    CHECK(lag_step(10, 20, lag_decay(5s, 5s)) == near(20 - 10 / std::exp(1)));
}
