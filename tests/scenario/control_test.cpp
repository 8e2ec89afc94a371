#include <doctest/doctest.h>

#include <set>

#include "base/errors.hpp"
#include "scenario/control_fixture.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

/// Wear limits its life, unless a test raises the fault rate.
System warm_system(int cores, int tasks, Nanos wcet = 10ms) {
    System system = small_system(cores);
    system.ambient = Kelvin::from_celsius(60);
    system.soft_errors.rate_per_s = 1e-14;
    for (int i = 0; i < tasks; ++i) {
        add_task(system, "t" + std::to_string(i), wcet, 100ms).coverage = 1;
    }
    return system;
}

/// A cluster has one sensor, so only cores in different clusters can be misread differently.
System with_a_sensor_each(System system) {
    const Cluster model = system.profile.clusters.front();
    system.profile.clusters.assign(system.cores.size(), model);
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        system.cores[core].cluster = core;
        system.profile.clusters[core].cpus = {system.cores[core].cpu};
    }
    for (Task& task : system.tasks) {
        task.timing.assign(system.cores.size(), Timing{task.timing.front()});
    }
    return system;
}

void crash_on(ControlFixture& fixture, const std::function<bool(const Job&, CoreIndex)>& crashes) {
    fixture.script = [crashes](const Job& job, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = crashes(job, job.runs[run].slot.core) ? Fault::crashed : Fault::none;
    };
}

}  // namespace

TEST_CASE("an epoch is the hyper-period within its bounds") {
    Config config{.system = warm_system(1, 1)};
    CHECK(epoch_length(config) == 1s);
    add_task(config.system, "b", 1ms, 2500ms);
    CHECK(epoch_length(config) == 2500ms);
    add_task(config.system, "c", 1ms, 9973ms);
    CHECK(epoch_length(config) == 10s);
}

TEST_CASE("at a steady ambient wear grows at the plan's rate, and the plan stays") {
    ControlFixture fixture{warm_system(2, 6)};
    fixture.run_for(20min);
    const Wear before = fixture.all<Wear>().back();
    const std::size_t plans = fixture.all<PlanRecord>().size();
    fixture.run_for(10min);
    const Wear after = fixture.all<Wear>().back();
    for (CoreIndex core = 0; core < 2; ++core) {
        const double per_s = (after.cores[core].total() - before.cores[core].total()) / 600;
        CHECK(per_s == near(fixture.controller.estimate().cores[core].wear_per_s, 0.01));
    }
    CHECK(fixture.all<PlanRecord>().size() == plans);
    CHECK(fixture.all<Epoch>().size() == 1 + 30 * 60);
    CHECK(fixture.jobs_lost() == 0);
}

TEST_CASE("sensor noise changes no plan") {
    for (const Policy& policy : all_policies()) {
        ControlFixture fixture{with_a_sensor_each(warm_system(3, 7)), {}, std::string{policy.name}};
        TestRng rng{7};
        fixture.alter_reading = [&](BoardReading& reading) {
            for (CoreReading& core : reading.cores) {
                core.temperature->value += 0.5 * rng.between(-1, 1);
            }
        };
        fixture.run_for(5min);
        std::string moves;
        for (const Event& move : fixture.events("reassign")) {
            moves += "\n" + move.message;
        }
        INFO(std::string{policy.name}, moves);
        CHECK(fixture.all<PlanRecord>().size() <= 2);
    }
}

TEST_CASE("wear carries over a restart, and a reboot adds a thermal cycle") {
    ControlFixture first{warm_system(1, 3)};
    first.run_for(10min);
    const std::vector<CoreWear> stored = first.all<Wear>().back().cores;
    REQUIRE(stored[0].damage.em > 0);

    ControlFixture restarted{warm_system(1, 3), {stored, false}};
    ControlFixture rebooted{warm_system(1, 3), {stored, true}};
    restarted.run_for(1min);
    rebooted.run_for(1min);
    const CoreWear later = restarted.all<Wear>().back().cores[0];
    CHECK(later.damage.em > stored[0].damage.em);
    CHECK(later.observed == 11min);
    CHECK(rebooted.all<Wear>().back().cores[0].cycling() >= later.cycling());
}

TEST_CASE("a core that heats up loses work, with a reason and the MTTFs") {
    ControlFixture fixture{warm_system(2, 6)};
    fixture.run_for(5s);
    const int before = fixture.copies_on(0);
    fixture.alter_reading = [](BoardReading& reading) {
        reading.cores[0].temperature->value += 12;
    };
    fixture.run_for(1min);
    CHECK(fixture.copies_on(0) < before);
    REQUIRE_FALSE(fixture.events("reassign").empty());
    const Event move = fixture.events("reassign").back();
    CHECK(move.change->system_after > move.change->system_before);
    CHECK(fixture.jobs_lost() == 0);
}

TEST_CASE("over max_celsius the plan gets cooler, and the warning comes once") {
    System system = warm_system(2, 6);
    system.soft_errors.rate_per_s = 1e-3;
    system.ambient = Kelvin::from_celsius(40);
    ControlFixture fixture{system};
    fixture.run_for(5min);
    const double rise_before = fixture.controller.estimate().hottest().celsius() - 40;
    fixture.set_ambient(Kelvin::from_celsius(84));
    fixture.run_for(5min);
    const double rise_when_hot = fixture.controller.estimate().hottest().celsius() - 84;
    CHECK(rise_when_hot < rise_before - 1);
    CHECK(fixture.events("too_hot").size() == 1);
    CHECK(fixture.jobs_lost() == 0);

    fixture.set_ambient(Kelvin::from_celsius(40));
    fixture.run_for(5min);
    CHECK(fixture.events("cooled").size() == 1);
    CHECK(fixture.controller.estimate().hottest().celsius() - 40 > rise_when_hot + 1);
}

TEST_CASE("a hot spot gets no work, even if it is the thriftier core, unless a task needs it") {
    for (const int tasks : {4, 12}) {
        CAPTURE(tasks);
        System system = with_a_sensor_each(warm_system(2, tasks));
        for (OperatingPoint& step : system.profile.clusters[1].steps) {
            step.busy_watts *= 2;
        }
        system.ambient = Kelvin::from_celsius(20);
        ControlFixture fixture{system};
        fixture.alter_reading = [](BoardReading& reading) {
            reading.cores[0].temperature = Kelvin::from_celsius(95);
        };
        fixture.run_for(30s);
        CHECK(fixture.events("hot_spot").size() == 1);
        CHECK((fixture.copies_on(0) == 0) == (tasks == 4));

        fixture.alter_reading = {};
        fixture.run_for(30s);
        CHECK(fixture.controller.estimate().cores.size() == 2);
        CHECK(fixture.events("shed").empty());
        CHECK(fixture.jobs_lost() == 0);
    }
}

TEST_CASE("when a core is lost the least important task is shed, and comes back with it") {
    System system = warm_system(2, 3, 40ms);
    system.tasks[1].importance = -1;
    ControlFixture fixture{system};
    fixture.alter_reading = [](BoardReading& reading) { reading.cores[1].usable = false; };
    fixture.run_for(5s);
    CHECK(fixture.copies_on(1) == 0);
    REQUIRE(fixture.events("shed").size() == 1);
    CHECK(fixture.events("shed").front().task == "t1");
    CHECK(fixture.counters().tasks[1].jobs.shed > 30);

    fixture.alter_reading = nullptr;
    fixture.run_for(5s);
    CHECK(fixture.events("readmit").size() == 1);
    CHECK(fixture.copies_on(0) + fixture.copies_on(1) == 3);
}

TEST_CASE("a plan is ready for the loss of each core, and leaves most other tasks in place") {
    for (CoreIndex lost = 0; lost < 4; ++lost) {
        ControlFixture fixture{warm_system(4, 12)};
        fixture.run_for(3s);
        const int displaced = fixture.copies_on(static_cast<Cpu>(lost));
        const std::size_t plans = fixture.all<PlanRecord>().size();
        const std::size_t moves = fixture.events("reassign").size();
        fixture.alter_reading = [&](BoardReading& reading) { reading.cores[lost].usable = false; };
        fixture.run_for(5s);
        CHECK(fixture.all<PlanRecord>().at(plans).reason.ends_with("a plan was ready for that"));
        CHECK(fixture.copies_on(static_cast<Cpu>(lost)) == 0);
        CHECK(fixture.events("shed").empty());
        CHECK(std::cmp_less_equal(fixture.events("reassign").size() - moves, displaced + 2));
    }
}

TEST_CASE("a plan made ready before a frequency cap is not used under it") {
    System system = warm_system(3, 4);
    system.soft_errors.rate_per_s = 1e-3;
    system.tasks[0].repeatable = false;
    ControlFixture fixture{system};
    fixture.run_for(3s);
    fixture.alter_reading = [](BoardReading& reading) {
        reading.cores[0].ceiling_step = reading.cores[1].ceiling_step = 0;
        reading.cores[2].usable = false;
    };
    const std::size_t plans = fixture.all<PlanRecord>().size();
    fixture.run_for(3s);
    const PlanRecord plan = fixture.all<PlanRecord>().at(plans);
    for (const PlannedTask& task : plan.tasks) {
        CHECK(task.copies.at(0).frequency == Kilohertz{500'000});
    }
}

TEST_CASE("with every core lost the daemon waits for one") {
    ControlFixture fixture{warm_system(1, 2)};
    fixture.alter_reading = [](BoardReading& reading) { reading.cores[0].usable = false; };
    fixture.run_for(5s);
    CHECK(fixture.events("shed").size() == 2);
    fixture.alter_reading = nullptr;
    fixture.run_for(2s);
    CHECK(fixture.copies_on(0) == 2);
}

TEST_CASE("a frequency cap is planned under") {
    System system = warm_system(2, 4);
    system.soft_errors.rate_per_s = 1e-3;
    ControlFixture fixture{system};
    fixture.alter_reading = [](BoardReading& reading) {
        reading.cores[0].ceiling_step = reading.cores[1].ceiling_step = 0;
    };
    fixture.run_for(3s);
    const PlanRecord plan = fixture.all<PlanRecord>().back();
    for (const PlannedTask& task : plan.tasks) {
        CHECK(task.copies.at(0).frequency == Kilohertz{500'000});
    }
}

TEST_CASE("without a sensor the model stands in for it") {
    ControlFixture sighted{warm_system(1, 3)};
    ControlFixture blind{warm_system(1, 3)};
    blind.alter_reading = [](BoardReading& reading) { reading.cores[0].temperature.reset(); };
    sighted.run_for(5min);
    blind.run_for(5min);
    CHECK(blind.all<Wear>().back().cores[0].damage.em ==
          near(sighted.all<Wear>().back().cores[0].damage.em, 1e-6));
    CHECK_FALSE(blind.all<Sample>().back().cores[0].temperature);
}

TEST_CASE("forced copies share a core only while they must, and an event says so") {
    for (const char* policy : {"haof+", "haof", "gvs"}) {
        CAPTURE(policy);
        System system = warm_system(3, 2);
        system.tasks[0].forced_mode = RedundancyMode::triplicate;
        ControlFixture fixture{system, {}, policy};
        const auto cores_used = [&] {
            std::set<Cpu> cpus;
            const PlanRecord plan = fixture.all<PlanRecord>().back();
            for (const PlannedCopy& copy : plan.tasks[0].copies) {
                cpus.insert(copy.cpu);
            }
            return cpus.size();
        };
        fixture.run_for(3s);
        CHECK(cores_used() == 3);
        CHECK(fixture.events("shared_core").empty());

        fixture.alter_reading = [](BoardReading& reading) { reading.cores[1].usable = false; };
        fixture.run_for(3s);
        CHECK(cores_used() == 2);
        REQUIRE(fixture.events("shared_core").size() == 1);
        CHECK(fixture.events("shared_core").front().task == "t0");

        fixture.alter_reading = nullptr;
        fixture.run_for(3s);
        CHECK(cores_used() == 3);
    }
}

TEST_CASE("forced copies part again once a frequency cap that kept them together is lifted") {
    System system = warm_system(2, 1, 30ms);
    system.tasks[0].forced_mode = RedundancyMode::duplicate;
    system.tasks[0].timing[0].measured = {{Kilohertz{500'000}, 99ms}};
    ControlFixture fixture{system};
    fixture.alter_reading = [](BoardReading& reading) { reading.cores[1].ceiling_step = 0; };
    fixture.run_for(3s);
    CHECK(fixture.copies_on(0) == 2);
    fixture.alter_reading = nullptr;
    fixture.run_for(3s);
    CHECK(fixture.copies_on(0) == 1);
}

TEST_CASE("the operator cannot take out the last core, or one that is no worker") {
    ControlFixture fixture{warm_system(2, 2)};
    fixture.controller.take_out(fixture.now(), 0, "");
    CHECK_THROWS_AS(fixture.controller.take_out(fixture.now(), 1, ""), InputError);
    CHECK_THROWS_WITH(fixture.controller.take_out(fixture.now(), 7, ""),
                      "cpu 7 is not a worker core; choose 0 or 1");
}

TEST_CASE("a task that always fails makes a few events an hour") {
    ControlFixture fixture{warm_system(1, 1)};
    crash_on(fixture, [](const Job&, CoreIndex) { return true; });
    fixture.run_for(1h);
    CHECK(fixture.jobs_lost() >= 36'000);
    CHECK(fixture.events("failed").size() < 20);
    CHECK(fixture.events("failed").back().message.find("more like it") != std::string::npos);
}

}  // namespace haof::test
