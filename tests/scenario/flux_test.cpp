#include <doctest/doctest.h>

#include "control_fixture.hpp"
#include "simulation/simulation.hpp"
#include "support/near.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Wear limits it at a flux of 1, and soft errors at 1000 unless its tasks run twice.
System payload(double coverage = 0) {
    System system = small_system(2);
    system.ambient = Kelvin::from_celsius(60);
    system.soft_errors.flux = 1;
    system.soft_errors.rate_per_s = 1e-8 * sea_level_flux;
    system.soft_errors.sensitivity = 0.3;
    for (const char* name : {"a", "b", "c", "d"}) {
        add_task(system, name, 100ms, 1s).coverage = coverage;
    }
    return system;
}

std::ptrdiff_t replicated(const PlanRecord& plan) {
    return std::ranges::count_if(plan.tasks,
                                 [](const PlannedTask& task) { return task.copies.size() > 1; });
}

void report_flux(ControlFixture& fixture, const FluxReading& flux) {
    fixture.alter_reading = [flux](BoardReading& reading) { reading.flux = flux; };
}

TimeSeries pass(double peak) {
    const std::array<TimeSeries::Point, 3> points{{{0s, 1}, {600s, peak}, {900s, 1}}};
    return TimeSeries{points};
}

}  // namespace

TEST_CASE("redundancy follows a thousandfold flux up and down, each within an epoch") {
    for (const char* policy : {"haof+", "haof"}) {
        CAPTURE(policy);
        ControlFixture fixture{payload(policy == std::string{"haof"} ? 1 : 0), {}, policy};
        for (const double flux : {1, 1000, 1}) {
            report_flux(fixture, {flux});
            fixture.run_for(1s);
            CHECK(fixture.controller.system().soft_errors.flux == flux);
            fixture.run_for(2s);  // The new plan waits for the jobs in flight.
            CHECK((replicated(fixture.all<PlanRecord>().back()) > 0) == (flux > 1));
        }
        CHECK(contains(fixture.all<PlanRecord>().back().reason, "soft-error rate has fallen"));
        CHECK(fixture.events("flux").size() == 2);
        CHECK(fixture.jobs_lost() == 0);
    }
}

TEST_CASE("a jump in the flux does not wait for the end of a long epoch") {
    System system = payload();
    add_task(system, "odd", 1ms, 997ms);
    ControlFixture fixture{system, {}, "ce"};
    const std::size_t plans = fixture.all<PlanRecord>().size();
    report_flux(fixture, {1e4});
    fixture.run_for(4s);
    CHECK(fixture.all<PlanRecord>().size() == plans + 2);  // The first, and one for the flux.
}

TEST_CASE("the last good flux outlasts a bad file, and the operator's outranks both") {
    ControlFixture fixture{payload(), {}, "fsa"};
    const auto flux = [&] { return fixture.controller.system().soft_errors.flux; };
    report_flux(fixture, {50});
    fixture.run_for(2s);
    report_flux(fixture, {std::nullopt, "f: it is stale"});
    fixture.run_for(20s);
    CHECK(flux() == 50);
    REQUIRE(fixture.events("flux_file_failed").size() == 1);
    CHECK(
        contains(fixture.events("flux_file_failed")[0].message, "stale. The flux is taken as 50"));

    fixture.controller.set_flux(fixture.now(), 7);
    report_flux(fixture, {60});
    fixture.run_for(2s);
    CHECK(flux() == 7);
    CHECK(fixture.events("flux_file_back").size() == 1);
    fixture.controller.set_flux(fixture.now(), std::nullopt);
    CHECK(flux() == 60);
}

TEST_CASE(
    "following a pass fails less than the plan for calm, and wears less than that for the peak") {
    for (const Fidelity fidelity : {Fidelity::exact, Fidelity::fast_forward}) {
        const auto fly = [&](ControllerMode control_mode, std::optional<double> assumed) {
            return simulate({.system = payload(), .policy = {.effort = 0.1}},
                            {.duration = 1200s,
                             .fidelity = fidelity,
                             .control_mode = control_mode,
                             .flux = pass(1000),
                             .assumed_flux = assumed});
        };
        const SimulationResult following = fly(ControllerMode::schedule, std::nullopt);
        const SimulationResult calm = fly(ControllerMode::keep_plan, 1);
        const SimulationResult peak = fly(ControllerMode::keep_plan, 1000);
        const auto wear = [](const SimulationResult& result) {
            return result.wear.cores[0].damage.total() + result.wear.cores[1].damage.total();
        };
        CHECK(following.expected_failures < calm.expected_failures / 10);
        CHECK(wear(following) < wear(peak));
        for (const TaskTotals& task : following.progress.tasks) {
            CHECK(task.jobs.missed == 0);
        }
    }
}

TEST_CASE("faults are drawn at the true flux, and as many as are expected") {
    for (const Fidelity fidelity : {Fidelity::exact, Fidelity::fast_forward}) {
        const SimulationResult result = simulate(
            {.system = payload(), .policy = {.name = "fsa"}},
            {.duration = 1200s, .fidelity = fidelity, .flux = pass(5e8), .assumed_flux = 1});
        double failed = 0;
        for (const TaskTotals& task : result.progress.tasks) {
            failed += static_cast<double>(task.jobs.failed);
        }
        CHECK(result.expected_failures == near(4 * 300 * -std::expm1(-0.5), 1e-3));
        CHECK(failed == near(result.expected_failures, 0.12));
    }
}

TEST_CASE("with the Bayesian option, faults that show raise a rate that was taken too low") {
    const auto failures = [](bool bayesian, double coverage) {
        Config config{.system = payload(coverage), .policy = {.effort = 0.1, .extra_modes = false}};
        config.radiation.bayesian = bayesian;
        const std::array<TimeSeries::Point, 1> storm{{{0s, 1e7}}};
        return simulate(config, {.duration = 1h, .flux = TimeSeries{storm}, .assumed_flux = 1})
            .expected_failures;
    };
    CHECK(failures(true, 1) < failures(false, 1) / 5);
    CHECK(failures(true, 0) == near(failures(false, 0)));  // Silent faults teach nothing.
}

TEST_CASE("the faults that are predicted are those that the plan would show") {
    System system = payload(0.5);
    system.soft_errors.flux = 1e4;
    ControlFixture fixture{system, {}, "fsa"};
    fixture.run_for(100s);
    CHECK(fixture.controller.flux_monitor().faults().predicted ==
          near(400 * 1e-4 * 0.1 * 0.5, 1e-3));
}

}  // namespace haof::test
