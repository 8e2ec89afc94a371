// Tests which offline cores are switched on for the tasks, and how much measured overhead is
// planned for.

#include "board/linux/capacity.hpp"

#include <doctest/doctest.h>

#include "schedule/dispatch_table.hpp"
#include "schedule/feasibility.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

using Cores = std::vector<CoreIndex>;

TEST_CASE("under a cap only as many cores come on as the tasks need, the fastest first") {
    Config config{.system = small_system(3)};
    const BoardReading reading{.cores = {{.ceiling_step = 0},
                                         {.usable = false, .ceiling_step = 0},
                                         {.usable = false, .ceiling_step = 1}}};
    const auto switched_on = [&] { return cores_to_switch_on(config, reading, {1, 2}, true); };
    add_task(config.system, "a", 40ms, 100ms);
    CHECK(switched_on().empty());
    CHECK(cores_to_switch_on(config, reading, {1, 2}, false) == Cores{1, 2});
    config.cores_named = true;
    CHECK(switched_on() == Cores{1, 2});
    config.cores_named = false;

    add_task(config.system, "b", 40ms, 100ms);
    CHECK(switched_on() == Cores{2});
    add_task(config.system, "c", 40ms, 100ms);
    CHECK(switched_on() == Cores{1, 2});
    add_task(config.system, "too many", 40ms, 100ms);
    CHECK(switched_on() == Cores{1, 2});
}

TEST_CASE("a run's overhead is the measured one at its clock, and at least job_overhead") {
    System system = small_system(1);
    system.job_overhead = 500us;
    system.measured_overhead = 400us;
    const Task& task = add_task(system, "a", 1ms, 100ms);
    CHECK(run_budget(system, task, {0, 2}) == 1500us);
    CHECK(run_budget(system, task, {0, 0}) == 2800us);

    Plan plan = spread_at_top_step(system);
    plan.tasks[0].copies[0].step = 0;
    CHECK(make_dispatch_table(system, plan).tasks.front().slots[0].budget == 2800us);
}

TEST_CASE(
    "a measured overhead never keeps tasks from fitting, and is cut no more than it must be") {
    TestRng rng{7};
    int cut = 0;
    for (int trial = 0; trial < 200; ++trial) {
        System system = small_system(1);
        system.job_overhead = 100us;
        for (int task = rng.between(1, 4); task > 0; --task) {
            add_task(system, std::to_string(task), rng.between(100, 1500) * 1us,
                     rng.between(2, 10) * 1ms);
        }
        BoardReading reading{.cores = {{.ceiling_step = rng.index(3)}}};
        const bool fitted = tasks_fit(system, reading);
        const Nanos measured = reading.measured_overhead = rng.between(1, 2000) * 1us;
        const Nanos affordable = reading.measured_overhead = affordable_overhead(system, reading);
        CAPTURE(trial);
        CHECK(tasks_fit(system, reading) == fitted);
        CHECK(affordable <= measured);
        if (affordable < measured) {
            ++cut;
            reading.measured_overhead += measured / 60;
            CHECK_FALSE(tasks_fit(system, reading));
        }
    }
    CHECK(cut > 20);
}

}  // namespace
}  // namespace haof::test
