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

void crash_on(Rig& rig, const std::function<bool(const Job&, CoreIndex)>& crashes) {
    rig.script = [crashes](const Job& job, std::size_t run, SimulatedRun& simulated) {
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
    Rig rig{warm_system(2, 6)};
    rig.run_for(20min);
    const Wear before = rig.all<Wear>().back();
    const std::size_t plans = rig.all<PlanRecord>().size();
    rig.run_for(10min);
    const Wear after = rig.all<Wear>().back();
    for (CoreIndex core = 0; core < 2; ++core) {
        const double per_s = (after.cores[core].total() - before.cores[core].total()) / 600;
        CHECK(per_s == near(rig.controller.estimate().cores[core].wear_per_s, 0.01));
    }
    CHECK(rig.all<PlanRecord>().size() == plans);
    CHECK(rig.all<Epoch>().size() == 1 + 30 * 60);
    CHECK(rig.jobs_lost() == 0);
}

TEST_CASE("sensor noise changes no plan") {
    for (const Policy& policy : all_policies()) {
        Rig rig{with_a_sensor_each(warm_system(3, 7)), {}, std::string{policy.name}};
        TestRng rng{7};
        rig.bend = [&](BoardReading& reading) {
            for (CoreReading& core : reading.cores) {
                core.temperature->value += 0.5 * rng.between(-1, 1);
            }
        };
        rig.run_for(5min);
        std::string moves;
        for (const Event& move : rig.events("reassign")) {
            moves += "\n" + move.message;
        }
        INFO(std::string{policy.name}, moves);
        CHECK(rig.all<PlanRecord>().size() <= 2);
    }
}

TEST_CASE("wear carries over a restart, and a reboot adds a thermal cycle") {
    Rig first{warm_system(1, 3)};
    first.run_for(10min);
    const std::vector<CoreWear> stored = first.all<Wear>().back().cores;
    REQUIRE(stored[0].damage.em > 0);

    Rig restarted{warm_system(1, 3), {stored, false}};
    Rig rebooted{warm_system(1, 3), {stored, true}};
    restarted.run_for(1min);
    rebooted.run_for(1min);
    const CoreWear later = restarted.all<Wear>().back().cores[0];
    CHECK(later.damage.em > stored[0].damage.em);
    CHECK(later.observed == 11min);
    CHECK(rebooted.all<Wear>().back().cores[0].cycling() >= later.cycling());
}

TEST_CASE("a core that heats up loses work, with a reason and the MTTFs") {
    Rig rig{warm_system(2, 6)};
    rig.run_for(5s);
    const int before = rig.copies_on(0);
    rig.bend = [](BoardReading& reading) { reading.cores[0].temperature->value += 12; };
    rig.run_for(1min);
    CHECK(rig.copies_on(0) < before);
    REQUIRE_FALSE(rig.events("reassign").empty());
    const Event move = rig.events("reassign").back();
    CHECK(move.change->system_after > move.change->system_before);
    CHECK(rig.jobs_lost() == 0);
}

TEST_CASE("over max_celsius the plan gets cooler, and the alarm comes once") {
    System system = warm_system(2, 6);
    system.soft_errors.rate_per_s = 1e-3;
    system.ambient = Kelvin::from_celsius(40);
    Rig rig{system};
    rig.run_for(5min);
    const double rise_before = rig.controller.estimate().hottest().celsius() - 40;
    rig.set_ambient(Kelvin::from_celsius(84));
    rig.run_for(5min);
    const double rise_when_hot = rig.controller.estimate().hottest().celsius() - 84;
    CHECK(rise_when_hot < rise_before - 1);
    CHECK(rig.events("too_hot").size() == 1);
    CHECK(rig.jobs_lost() == 0);

    rig.set_ambient(Kelvin::from_celsius(40));
    rig.run_for(5min);
    CHECK(rig.events("cooled").size() == 1);
    CHECK(rig.controller.estimate().hottest().celsius() - 40 > rise_when_hot + 1);
}

TEST_CASE("a hot spot gets no work, even if it is the thriftier core, unless a task needs it") {
    for (const int tasks : {4, 12}) {
        CAPTURE(tasks);
        System system = with_a_sensor_each(warm_system(2, tasks));
        for (OperatingPoint& step : system.profile.clusters[1].steps) {
            step.busy_watts *= 2;
        }
        system.ambient = Kelvin::from_celsius(20);
        Rig rig{system};
        rig.bend = [](BoardReading& reading) {
            reading.cores[0].temperature = Kelvin::from_celsius(95);
        };
        rig.run_for(30s);
        CHECK(rig.events("hot_spot").size() == 1);
        CHECK((rig.copies_on(0) == 0) == (tasks == 4));

        rig.bend = {};
        rig.run_for(30s);
        CHECK(rig.controller.estimate().cores.size() == 2);
        CHECK(rig.events("shed").empty());
        CHECK(rig.jobs_lost() == 0);
    }
}

TEST_CASE("when a core is lost the least important task is shed, and comes back with it") {
    System system = warm_system(2, 3, 40ms);
    system.tasks[1].importance = -1;
    Rig rig{system};
    rig.bend = [](BoardReading& reading) { reading.cores[1].usable = false; };
    rig.run_for(5s);
    CHECK(rig.copies_on(1) == 0);
    REQUIRE(rig.events("shed").size() == 1);
    CHECK(rig.events("shed").front().task == "t1");
    CHECK(rig.counters().tasks[1].jobs.shed > 30);

    rig.bend = nullptr;
    rig.run_for(5s);
    CHECK(rig.events("readmit").size() == 1);
    CHECK(rig.copies_on(0) + rig.copies_on(1) == 3);
}

TEST_CASE("a plan is ready for the loss of each core, and leaves most other tasks in place") {
    for (CoreIndex lost = 0; lost < 4; ++lost) {
        Rig rig{warm_system(4, 12)};
        rig.run_for(3s);
        const int displaced = rig.copies_on(static_cast<Cpu>(lost));
        const std::size_t plans = rig.all<PlanRecord>().size();
        const std::size_t moves = rig.events("reassign").size();
        rig.bend = [&](BoardReading& reading) { reading.cores[lost].usable = false; };
        rig.run_for(5s);
        CHECK(rig.all<PlanRecord>().at(plans).reason.ends_with("a plan was ready for that"));
        CHECK(rig.copies_on(static_cast<Cpu>(lost)) == 0);
        CHECK(rig.events("shed").empty());
        CHECK(std::cmp_less_equal(rig.events("reassign").size() - moves, displaced + 2));
    }
}

TEST_CASE("a plan made ready before a frequency cap is not used under it") {
    System system = warm_system(3, 4);
    system.soft_errors.rate_per_s = 1e-3;
    system.tasks[0].repeatable = false;
    Rig rig{system};
    rig.run_for(3s);
    rig.bend = [](BoardReading& reading) {
        reading.cores[0].ceiling_step = reading.cores[1].ceiling_step = 0;
        reading.cores[2].usable = false;
    };
    const std::size_t plans = rig.all<PlanRecord>().size();
    rig.run_for(3s);
    const PlanRecord plan = rig.all<PlanRecord>().at(plans);
    for (const PlannedTask& task : plan.tasks) {
        CHECK(task.copies.at(0).frequency == Kilohertz{500'000});
    }
}

TEST_CASE("with every core lost the daemon waits for one") {
    Rig rig{warm_system(1, 2)};
    rig.bend = [](BoardReading& reading) { reading.cores[0].usable = false; };
    rig.run_for(5s);
    CHECK(rig.events("shed").size() == 2);
    rig.bend = nullptr;
    rig.run_for(2s);
    CHECK(rig.copies_on(0) == 2);
}

TEST_CASE("a frequency cap is planned under") {
    System system = warm_system(2, 4);
    system.soft_errors.rate_per_s = 1e-3;
    Rig rig{system};
    rig.bend = [](BoardReading& reading) {
        reading.cores[0].ceiling_step = reading.cores[1].ceiling_step = 0;
    };
    rig.run_for(3s);
    const PlanRecord plan = rig.all<PlanRecord>().back();
    for (const PlannedTask& task : plan.tasks) {
        CHECK(task.copies.at(0).frequency == Kilohertz{500'000});
    }
}

TEST_CASE("without a sensor the model stands in for it") {
    Rig sighted{warm_system(1, 3)};
    Rig blind{warm_system(1, 3)};
    blind.bend = [](BoardReading& reading) { reading.cores[0].temperature.reset(); };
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
        Rig rig{system, {}, policy};
        const auto cores_used = [&] {
            std::set<Cpu> cpus;
            const PlanRecord plan = rig.all<PlanRecord>().back();
            for (const PlannedCopy& copy : plan.tasks[0].copies) {
                cpus.insert(copy.cpu);
            }
            return cpus.size();
        };
        rig.run_for(3s);
        CHECK(cores_used() == 3);
        CHECK(rig.events("shared_core").empty());

        rig.bend = [](BoardReading& reading) { reading.cores[1].usable = false; };
        rig.run_for(3s);
        CHECK(cores_used() == 2);
        REQUIRE(rig.events("shared_core").size() == 1);
        CHECK(rig.events("shared_core").front().task == "t0");

        rig.bend = nullptr;
        rig.run_for(3s);
        CHECK(cores_used() == 3);
    }
}

TEST_CASE("forced copies part again once a frequency cap that kept them together is lifted") {
    System system = warm_system(2, 1, 30ms);
    system.tasks[0].forced_mode = RedundancyMode::duplicate;
    system.tasks[0].timing[0].measured = {{Kilohertz{500'000}, 99ms}};
    Rig rig{system};
    rig.bend = [](BoardReading& reading) { reading.cores[1].ceiling_step = 0; };
    rig.run_for(3s);
    CHECK(rig.copies_on(0) == 2);
    rig.bend = nullptr;
    rig.run_for(3s);
    CHECK(rig.copies_on(0) == 1);
}

TEST_CASE("the operator cannot take out the last core, or one that is no worker") {
    Rig rig{warm_system(2, 2)};
    rig.controller.take_out(rig.now(), 0, "");
    CHECK_THROWS_AS(rig.controller.take_out(rig.now(), 1, ""), InputError);
    CHECK_THROWS_WITH(rig.controller.take_out(rig.now(), 7, ""),
                      "cpu 7 is not a worker core; choose 0 or 1");
}

TEST_CASE("a task that always fails makes a few events an hour") {
    Rig rig{warm_system(1, 1)};
    crash_on(rig, [](const Job&, CoreIndex) { return true; });
    rig.run_for(1h);
    CHECK(rig.jobs_lost() >= 36'000);
    CHECK(rig.events("failed").size() < 20);
    CHECK(rig.events("failed").back().message.find("more like it") != std::string::npos);
}

}  // namespace haof::test
