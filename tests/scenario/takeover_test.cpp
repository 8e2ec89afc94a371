// Plans that cannot be adopted whole, the wait before a restart, and the time that a vote's spare
// may take.

#include <doctest/doctest.h>

#include "schedule/feasibility.hpp"
#include "support/scripted_task_model.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

System exact_system(int cores) {
    System system = small_system(cores);
    system.job_overhead = {};
    return system;
}

Assignment single_on(CoreIndex core) {
    return {RedundancyMode::single, {{core, 2}}};
}

DispatchTable numbered(const System& system, const Plan& plan, std::uint64_t serial) {
    REQUIRE_FALSE(broken_rule(system, plan));
    DispatchTable table = make_dispatch_table(system, plan);
    table.serial = serial;
    return table;
}

JobCounts all_jobs(const DispatchCounters& counters) {
    JobCounts counts;
    for (const TaskCounters& task : counters.tasks) {
        counts += task.jobs;
    }
    return counts;
}

/// Tasks 0 and 1 have deadlines past their periods, and one of them always has a job in flight.
System never_idle_pair(int cores) {
    System system = exact_system(cores);
    add_task(system, "a", 300ms, 400ms).deadline = 800ms;
    add_task(system, "b", 290ms, 400ms).deadline = 800ms;
    return system;
}

/// Starts the first two tasks half a period apart, by shedding the second one at first.
void start_out_of_phase(const System& system, const Plan& plan, VirtualCores& cores) {
    cores.run_until(Instant{200ms});
    const std::vector<AddedTask> added_tasks{{.task = TaskId{1}}};
    cores.grow(system, added_tasks);
    cores.dispatcher().propose(numbered(system, plan, 1), Urgency::when_safe);
    cores.run_until(Instant{2s});
}

DispatchTable without_second_task(const System& system, const Plan& plan) {
    DispatchTable table = make_dispatch_table(system, plan);
    table.tasks[TaskId{1}] = {.absent = true};
    return table;
}

System draw_overlapping_tasks(TestRng& rng) {
    System system = exact_system(rng.between(2, 4));
    for (int i = rng.between(1, 2) * static_cast<int>(system.cores.size()); i > 0; --i) {
        const Nanos period = 1ms * rng.between(40, 400);
        Task& task =
            add_task(system, "t" + std::to_string(i), period * rng.between(30, 90) / 100, period);
        task.deadline = period * rng.between(10, 30) / 10;
    }
    return system;
}

std::optional<Plan> draw_feasible_plan(const System& system, TestRng& rng) {
    for (int attempt = 0; attempt < 100; ++attempt) {
        Plan plan;
        for (std::size_t i = 0; i < system.tasks.size(); ++i) {
            plan.tasks.push_back(single_on(rng.index(system.cores.size())));
        }
        if (!broken_rule(system, plan)) {
            return plan;
        }
    }
    return std::nullopt;
}

}  // namespace

TEST_CASE("tasks that are never idle together change their budgets at once") {
    System system = never_idle_pair(2);
    const Plan plan{{single_on(0), single_on(1)}};
    ScriptedTaskModel task_model;
    VirtualCores cores{system, without_second_task(system, plan), Instant{}, task_model};
    start_out_of_phase(system, plan, cores);

    for (Task& task : system.tasks) {
        task.timing.at(0).wcet += 5ms;
    }
    cores.dispatcher().propose(numbered(system, plan, 2), Urgency::when_safe);
    cores.run_until(Instant{10s});
    CHECK(task_model.adoptions.back() == std::pair<std::uint64_t, Instant>{2, Instant{2s}});
    CHECK(all_jobs(cores.dispatcher().counters()).ok == task_model.ended.size());
}

TEST_CASE("tasks that are never idle together move one by one, and lose no job") {
    const System system = never_idle_pair(4);
    const Plan plan{{single_on(0), single_on(1)}};
    ScriptedTaskModel task_model;
    VirtualCores cores{system, without_second_task(system, plan), Instant{}, task_model};
    start_out_of_phase(system, plan, cores);

    cores.dispatcher().propose(numbered(system, {{single_on(2), single_on(3)}}, 2),
                               Urgency::when_safe);
    cores.run_until(Instant{2s + whole_takeover_timeout});
    CHECK(cores.dispatcher().waiting_since() == Instant{2s});
    cores.run_until(Instant{10s});
    REQUIRE(task_model.adoptions.back().first == 2);
    CHECK(task_model.adoptions.back().second <= Instant{2s + whole_takeover_timeout + 400ms});
    CHECK_FALSE(cores.dispatcher().waiting_since());
    const JobCounts jobs = all_jobs(cores.dispatcher().counters());
    CHECK(jobs.ok == task_model.ended.size());
    CHECK(jobs.shed == 0);
}

TEST_CASE("two tasks that must swap full cores do so after the timeout, for one job at most each") {
    const System system = never_idle_pair(2);
    const Plan plan{{single_on(0), single_on(1)}};
    ScriptedTaskModel task_model;
    VirtualCores cores{system, without_second_task(system, plan), Instant{}, task_model};
    start_out_of_phase(system, plan, cores);

    cores.dispatcher().propose(numbered(system, {{single_on(1), single_on(0)}}, 2),
                               Urgency::when_safe);
    cores.run_until(Instant{30s});
    REQUIRE(task_model.adoptions.back().first == 2);
    CHECK(task_model.adoptions.back().second >= Instant{2s + takeover_timeout});
    CHECK(task_model.adoptions.back().second <= Instant{2s + takeover_timeout + 800ms});
    const JobCounts jobs = all_jobs(cores.dispatcher().counters());
    CHECK(jobs.ok == task_model.ended.size());
    CHECK(jobs.shed <= 2);
}

TEST_CASE("any plan for busy tasks takes over within the bound, and makes no job late") {
    int plans = 0;
    int piecemeal = 0;
    int suspended = 0;
    for (std::uint64_t seed = 0; plans < 1500; ++seed) {
        INFO("seed ", seed);
        TestRng rng{seed};
        const System system = draw_overlapping_tasks(rng);
        const std::optional<Plan> first = draw_feasible_plan(system, rng);
        const std::optional<Plan> second = draw_feasible_plan(system, rng);
        if (!first || !second) {
            continue;
        }
        ScriptedTaskModel task_model;
        VirtualCores cores{system, make_dispatch_table(system, *first), Instant{}, task_model};
        const Instant proposed{1us * rng.between(0, 3'000'000)};
        cores.run_until(proposed);
        cores.dispatcher().propose(numbered(system, *second, 1), Urgency::when_safe);
        // The longest deadline and the longest busy period of these tasks are under 5 s together.
        cores.run_until(proposed + takeover_timeout + 5s);
        REQUIRE(task_model.adoptions.size() == 1);
        const Nanos waited = task_model.adoptions.front().second - proposed;
        const JobCounts jobs = all_jobs(cores.dispatcher().counters());
        REQUIRE(jobs.ok == jobs.finished());
        REQUIRE((jobs.shed == 0 || waited >= takeover_timeout));
        ++plans;
        piecemeal += waited > whole_takeover_timeout ? 1 : 0;
        suspended += waited >= takeover_timeout ? 1 : 0;
    }
    MESSAGE(piecemeal, " of ", plans, " plans waited, and ", suspended, " suspended a task");
    CHECK(piecemeal > 100);
    CHECK(suspended > 0);
}

TEST_CASE("a drain waits for a long job, and short tasks go on beside it") {
    System system = exact_system(1);
    add_task(system, "long", 30s, 1h);
    add_task(system, "short", 10ms, 100ms);
    add_task(system, "later", 1ms, 20s).deadline = 1h;
    ScriptedTaskModel task_model;
    VirtualCores cores{
        system, make_dispatch_table(system, spread_at_top_step(system)), {}, task_model};
    cores.run_until(Instant{1s});
    cores.dispatcher().drain();
    cores.run_out();

    const DispatchCounters& counters = cores.dispatcher().counters();
    CHECK(all_jobs(counters).ok == all_jobs(counters).released);
    CHECK(cores.now() < Instant{34s});
    CHECK(counters.tasks[TaskId{1}].jobs.ok >= 333);
    // Its second job would have been due after all the others, and is left to the next run.
    CHECK(counters.tasks[TaskId{2}].jobs.released == 1);
    CHECK(counters.tasks[TaskId{2}].last_release == Instant{});
}

TEST_CASE("a drain ends although its tasks are never idle together") {
    const System system = never_idle_pair(2);
    const Plan plan{{single_on(0), single_on(1)}};
    ScriptedTaskModel task_model;
    VirtualCores cores{system, without_second_task(system, plan), Instant{}, task_model};
    start_out_of_phase(system, plan, cores);
    cores.dispatcher().drain();
    cores.run_until(Instant{2800ms});
    CHECK(cores.dispatcher().finished());
}

TEST_CASE("a spare that a lone result waits for may overrun, but only into time that is free") {
    const auto outcome = [](Nanos neighbour, Nanos spare) {
        System system = exact_system(1);
        system.max_utilization = 1;
        add_task(system, "voted", 10ms, 100ms);
        add_task(system, "neighbour", neighbour, 100ms);
        ScriptedTaskModel task_model;
        task_model.script = [&](const Job& job, std::size_t run, SimulatedRun& simulated) {
            if (job.task == TaskId{0}) {
                simulated.time = std::array<Nanos, 3>{10ms, 11ms, spare}[run];
                simulated.digest = run == 0 ? Digest{6, 6} : right_answer;
            }
        };
        const Plan plan{{{RedundancyMode::vote, {{0, 2}, {0, 2}}}, single_on(0)}};
        VirtualCores cores{system, numbered(system, plan, 0), Instant{}, task_model};
        cores.dispatcher().stop_releases(Instant{1s});
        cores.run_out();
        CHECK(cores.dispatcher().counters().tasks[TaskId{1}].jobs.ok == 10);
        return cores.dispatcher().counters().tasks[TaskId{0}].jobs;
    };
    CHECK(outcome(10ms, 11ms).failed == 10);
    CHECK(outcome(10ms, 11ms).uncompared == 0);
    // A spare that is stopped for lack of time leaves the lone result unconfirmed.
    CHECK(outcome(70ms, 11ms).failed == 10);
    CHECK(outcome(70ms, 11ms).uncompared == 0);
    CHECK(outcome(10ms, 50ms).uncompared == 10);
}

}  // namespace haof::test
