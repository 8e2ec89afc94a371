#include <doctest/doctest.h>

#include <algorithm>

#include "model/soft_errors.hpp"
#include "support/scripted_task_model.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

Plan one_task_in(RedundancyMode mode) {
    Assignment assignment{mode};
    assignment.copies.assign(copy_count(mode), Copy{0, 2});
    return {{assignment}};
}

/// One job whose runs go as the letters say: Right, Wrong (each differently) or Loud.
Job job_with(RedundancyMode mode, std::string_view runs, bool require_agreement = false) {
    System system = small_system(1);
    add_task(system, "task", 1ms, 10ms).require_agreement = require_agreement;
    ScriptedTaskModel task_model;
    task_model.script = [&](const Job&, std::size_t run, SimulatedRun& simulated) {
        simulated.fault = runs.at(run) == 'L' ? Fault::crashed : Fault::none;
        simulated.digest = runs.at(run) == 'R' ? right_answer : Digest{2, run};
    };
    VirtualCores cores{system, make_dispatch_table(system, one_task_in(mode)), Instant{},
                       task_model};
    cores.run_until(Instant{9ms});
    REQUIRE(task_model.ended.size() == 1);
    return task_model.ended.front().job;
}

bool delivers_right_answer(const Job& job) {
    return job.accepted_run && job.results[*job.accepted_run].digest == right_answer;
}

}  // namespace

TEST_CASE("the earlier deadline preempts, and the other run resumes") {
    System system = small_system(1);
    add_task(system, "long", 30ms, 100ms);
    add_task(system, "short", 5ms, 20ms);
    ScriptedTaskModel task_model;
    VirtualCores cores{system, make_dispatch_table(system, spread_at_top_step(system)), Instant{},
                       task_model};
    cores.run_until(Instant{50ms});

    std::string order;
    for (const ScriptedTaskModel::Slice& slice : task_model.slices) {
        order += system.tasks[position_of(slice.run.task)].name + "@" +
                 std::to_string(slice.from.time_since_epoch() / 1ms) + " ";
    }
    CHECK(order == "short@0 long@5 short@20 long@25 short@40 ");
}

TEST_CASE("a shorter period does not preempt a job that is due sooner") {
    System system = small_system(1);
    add_task(system, "slow", 24ms, 35ms);
    add_task(system, "quick", 5ms, 20ms);
    ScriptedTaskModel task_model;
    VirtualCores cores{system, make_dispatch_table(system, spread_at_top_step(system)), Instant{},
                       task_model};
    cores.run_until(Instant{34ms});
    REQUIRE(task_model.slices.size() == 3);
    CHECK(task_model.slices[1].to == Instant{29ms});
}

TEST_CASE("a run that never ends is killed at its budget and costs the others nothing") {
    System system = small_system(1);
    add_task(system, "spinner", 4ms, 10ms);
    add_task(system, "sound", 25ms, 50ms);
    ScriptedTaskModel task_model;
    task_model.script = [](const Job& job, std::size_t, SimulatedRun& simulated) {
        simulated.time = job.task == TaskId{0} ? 1h : simulated.time;
    };
    VirtualCores cores{system, make_dispatch_table(system, spread_at_top_step(system)), Instant{},
                       task_model};
    cores.dispatcher().stop_releases(Instant{1s});
    cores.run_out();
    CHECK(cores.dispatcher().counters().tasks[TaskId{0}].jobs ==
          JobCounts{.released = 100, .failed = 100});
    CHECK(cores.dispatcher().counters().tasks[TaskId{1}].jobs ==
          JobCounts{.released = 20, .ok = 20});
    CHECK(task_model.ended.front().job.results.front().fault == Fault::overran);
}

TEST_CASE("a core of its own follows each job's step, and idles at the lowest") {
    System system = small_system(1);
    add_task(system, "fast", 2ms, 10ms);
    add_task(system, "middle", 3ms, 20ms);
    ScriptedTaskModel task_model;
    const Plan plan{{{RedundancyMode::single, {{0, 2}}}, {RedundancyMode::single, {{0, 1}}}}};
    VirtualCores cores{system, make_dispatch_table(system, plan), Instant{}, task_model};
    cores.run_until(Instant{9ms});
    const CoreCounters& core = cores.dispatcher().counters().cores[0];
    CHECK(core.busy == std::vector<Nanos>{0ms, 4ms, 2ms});
    CHECK(core.idle_step == 0);
}

TEST_CASE("each mode's outcome and number of runs") {
    struct Case {
        RedundancyMode mode;
        std::string_view runs;
        JobOutcome outcome;
    };
    using enum JobOutcome;
    for (const Case& expected :
         std::initializer_list<Case>{{RedundancyMode::single, "R", ok},
                                     {RedundancyMode::single, "L", failed},
                                     {RedundancyMode::retry, "R", ok},
                                     {RedundancyMode::retry, "LR", recovered},
                                     {RedundancyMode::retry, "LL", failed},
                                     {RedundancyMode::duplicate, "RR", ok},
                                     {RedundancyMode::duplicate, "LR", recovered},
                                     {RedundancyMode::duplicate, "RW", failed},
                                     {RedundancyMode::vote, "RR", ok},
                                     {RedundancyMode::vote, "WRR", recovered},
                                     {RedundancyMode::vote, "LRR", recovered},
                                     {RedundancyMode::vote, "RLL", recovered},
                                     {RedundancyMode::vote, "WLR", failed},
                                     {RedundancyMode::vote, "LRW", failed},
                                     {RedundancyMode::vote, "LLR", recovered},
                                     {RedundancyMode::vote, "RWW", failed},
                                     {RedundancyMode::vote, "RWL", failed},
                                     {RedundancyMode::triplicate, "RRR", ok},
                                     {RedundancyMode::triplicate, "RWR", recovered},
                                     {RedundancyMode::triplicate, "LRW", failed}}) {
        INFO(std::string{name_of(expected.mode)}, " ", std::string{expected.runs});
        const Job job = job_with(expected.mode, expected.runs);
        CHECK(job.outcome == expected.outcome);
        CHECK(job.runs.size() == expected.runs.size());
        CHECK(delivers_right_answer(job) == (expected.outcome != failed));
    }
}

TEST_CASE("a result that no second run confirmed is uncompared, or withheld if the task says so") {
    struct Case {
        RedundancyMode mode;
        std::string_view runs;
        bool alone;
    };
    for (const auto& [mode, runs, alone] :
         std::initializer_list<Case>{{RedundancyMode::duplicate, "RR", false},
                                     {RedundancyMode::duplicate, "LR", true},
                                     {RedundancyMode::duplicate, "WL", true},
                                     {RedundancyMode::vote, "LRR", false},
                                     {RedundancyMode::vote, "LLR", true},
                                     {RedundancyMode::vote, "WLL", true},
                                     {RedundancyMode::triplicate, "RLR", false},
                                     {RedundancyMode::triplicate, "LRL", true}}) {
        const std::string which = std::string{name_of(mode)} + " " + std::string{runs};
        CAPTURE(which);
        CHECK(job_with(mode, runs).uncompared() == alone);
        const Job strict = job_with(mode, runs, true);
        CHECK_FALSE(strict.uncompared());
        CHECK((strict.outcome == JobOutcome::failed) == alone);
    }
    CHECK_FALSE(job_with(RedundancyMode::retry, "LR").uncompared());
}

TEST_CASE(
    "over all ways that runs can go, the dispatcher fails a job with the model's probability") {
    System system = small_system(1);
    system.soft_errors.rate_per_s = 300;
    Task& task = add_task(system, "task", 1ms, 10ms);
    task.coverage = 0.6;
    const double faulty = -std::expm1(-0.3);
    const std::array chances{1 - faulty, faulty * 0.4, faulty * 0.6};
    for (const RedundancyMode mode : all_modes) {
        double failing = 0;
        for (int way = 0; way < 27; ++way) {
            const std::string runs{"RWL"[way % 3], "RWL"[way / 3 % 3], "RWL"[way / 9]};
            if (!delivers_right_answer(job_with(mode, runs))) {
                failing += chances[way % 3] * chances[way / 3 % 3] * chances[way / 9];
            }
        }
        INFO(std::string{name_of(mode)});
        CHECK(failing ==
              doctest::Approx(job_failure_probability(system, task, one_task_in(mode).tasks[0])));
    }
}

TEST_CASE("after a stall every period is still counted once") {
    struct Idle : Executor {
        void job_released(const Job&) override {}
        void start(RunKey, CoreIndex, int) override {}
        void stop(RunKey) override {}
        bool was_starved(RunKey, const Run&, Nanos) override { return false; }
        void set_step(CoreIndex, StepIndex) override {}
        void job_ended(const Job&) override {}
        void table_adopted(std::uint64_t) override {}
    } executor;
    System system = small_system(1);
    add_task(system, "task", 1ms, 10ms);
    Dispatcher dispatcher{system, make_dispatch_table(system, spread_at_top_step(system)),
                          Instant{}, executor};
    dispatcher.advance(Instant{});
    dispatcher.advance(Instant{1005ms});
    dispatcher.run_ended(Instant{1006ms}, {TaskId{0}, 100, 0}, {});
    dispatcher.run_ended(Instant{1006ms}, {TaskId{0}, 0, 0}, {});
    CHECK(dispatcher.counters().tasks[TaskId{0}].jobs ==
          JobCounts{.released = 101, .ok = 1, .missed = 100});
}

}  // namespace haof::test
