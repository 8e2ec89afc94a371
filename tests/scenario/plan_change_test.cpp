#include <doctest/doctest.h>

#include <map>
#include <set>

#include "schedule/feasibility.hpp"
#include "support/scripted_task_model.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

using std::chrono::microseconds;

constexpr Nanos span = 400ms;

System random_system(TestRng& rng) {
    System system = small_system(rng.between(1, 4), rng.chance(0.5));
    system.max_utilization = 1;
    system.job_overhead = rng.chance(0.5) ? 0us : 50us;
    const int tasks = rng.between(2, 8);
    const double load_each = rng.real(0.2, 0.7) * static_cast<double>(system.cores.size()) / tasks;
    for (int i = 0; i < tasks; ++i) {
        const Nanos period =
            rng.chance(0.5) ? 5ms * rng.between(1, 12) : microseconds{rng.between(4'000, 70'000)};
        const auto share = [&](double part) {
            return std::chrono::ceil<microseconds>(period * part);
        };
        Task& task = add_task(system, "t" + std::to_string(i),
                              share(load_each * rng.real(0.3, 1.3)), period);
        task.deadline = rng.chance(0.6) ? period : share(rng.real(0.5, 2.5));
    }
    return system;
}

Assignment random_assignment(const System& system, StepIndex shared_step, TestRng& rng) {
    Assignment assignment{all_modes[rng.index(all_modes.size())]};
    while (assignment.copies.size() < copy_count(assignment.mode)) {
        const CoreIndex core = rng.index(system.cores.size());
        const Copy copy{core, shares_frequency(system, core) ? shared_step : rng.index(3)};
        assignment.copies.push_back(has_spare(assignment.mode) && !assignment.copies.empty()
                                        ? assignment.copies.front()
                                        : copy);
    }
    return assignment;
}

/// Random edits, each kept if the plan stays feasible, which drives the cores close to full.
Plan random_successor(const System& system, Plan plan, TestRng& rng) {
    for (int edit = 0; edit < 12; ++edit) {
        Plan edited = plan;
        StepIndex shared_step = plan.tasks.front().copies.front().step;
        if (shares_frequency(system, 0) && rng.chance(0.3)) {
            shared_step = rng.index(3);
            for (Assignment& assignment : edited.tasks) {
                for (Copy& copy : assignment.copies) {
                    copy.step = shared_step;
                }
            }
        }
        Assignment& chosen = edited.tasks[rng.index(plan.tasks.size())];
        chosen = random_assignment(system, shared_step, rng);
        if (rng.chance(0.5)) {
            chosen = {RedundancyMode::single, {chosen.copies.front()}};
        }
        if (!broken_rule(system, edited)) {
            plan = edited;
        }
    }
    return plan;
}

struct Audit {
    std::size_t jobs = 0;
    std::size_t late = 0;
    std::size_t not_delivered = 0;
    std::size_t lost_or_doubled = 0;
    std::size_t runs_doubled = 0;
    std::size_t proposed = 0;
    std::size_t adopted = 0;
};

void audit_jobs(const System& system, const ScriptedTaskModel& task_model, Audit& audit) {
    std::vector<std::map<std::uint64_t, int>> endings(system.tasks.size());
    for (const auto& [job, at] : task_model.ended) {
        const Task& task = system.tasks[position_of(job.task)];
        ++audit.jobs;
        ++endings[position_of(job.task)][job.number];
        audit.late += at > Instant{} + task.period * job.number + task.deadline ? 1 : 0;
        audit.not_delivered += job.outcome == JobOutcome::missed || !job.accepted_run ? 1 : 0;
    }
    for (TaskIndex task = 0; task < endings.size(); ++task) {
        const auto due = static_cast<std::uint64_t>((span - 1ns) / system.tasks[task].period + 1);
        audit.lost_or_doubled += endings[task].size() == due ? 0 : 1;
        for (std::uint64_t job = 0; job < due; ++job) {
            audit.lost_or_doubled += endings[task][job] == 1 ? 0 : 1;
        }
    }
}

void run_with_changes(const System& system, Plan plan, TestRng& rng, Audit& audit) {
    ScriptedTaskModel task_model;
    std::set<RunKey> started;
    const bool worst_case = rng.chance(0.7);
    task_model.script = [&](const Job& job, std::size_t run, SimulatedRun& simulated) {
        audit.runs_doubled += started.insert(job.id_of(run)).second ? 0 : 1;
        const Nanos budget = job.runs[run].slot.budget;
        simulated.time = worst_case ? budget : std::chrono::ceil<Nanos>(budget * rng.real(0.1, 1));
        // Makes the job use its spare.
        if (run == 0 && has_spare(job.placement.mode) && rng.chance(0.7)) {
            simulated.fault =
                job.placement.mode == RedundancyMode::retry ? Fault::crashed : Fault::none;
            simulated.digest = {};
        }
    };
    VirtualCores cores{system, make_dispatch_table(system, plan), Instant{}, task_model};
    cores.dispatcher().stop_releases(Instant{span});
    for (std::uint64_t serial = 1; cores.now() < Instant{span - 100ms}; ++serial) {
        cores.run_until(cores.now() + microseconds{rng.between(100, 80'000)});
        plan = random_successor(system, plan, rng);
        DispatchTable next = make_dispatch_table(system, plan);
        next.serial = serial;
        cores.dispatcher().propose(next, Urgency::when_safe);
        ++audit.proposed;
    }
    cores.run_out();
    audit.adopted += task_model.adoptions.size();
    audit_jobs(system, task_model, audit);
}

}  // namespace

TEST_CASE(
    "in 10,000 random feasible task sets with random plan changes no job is late, lost or "
    "doubled") {
    Audit audit;
    std::uint64_t seed = 0;
    for (int sets = 0; sets < 10'000;) {
        TestRng rng{++seed};
        const System system = random_system(rng);
        const Plan first = spread_at_top_step(system);
        if (!broken_rule(system, first)) {
            ++sets;
            run_with_changes(system, random_successor(system, first, rng), rng, audit);
            INFO("seed ", seed);
            REQUIRE(audit.late == 0);
            REQUIRE(audit.not_delivered == 0);
            REQUIRE(audit.lost_or_doubled == 0);
            REQUIRE(audit.runs_doubled == 0);
        }
    }
    MESSAGE(audit.jobs, " jobs; ", audit.adopted, " of ", audit.proposed,
            " plans adopted before the next came");
    CHECK(audit.adopted > audit.proposed * 3 / 4);
}

TEST_CASE("a change of plan waits while it would make a job late") {
    System system = small_system(2);
    system.job_overhead = {};
    system.max_utilization = 1;
    add_task(system, "long", 90ms, 100ms);
    add_task(system, "short", 9ms, 10ms);
    const Plan before = spread_at_top_step(system);
    const Plan swapped{{before.tasks[1], before.tasks[0]}};

    const auto missed_with = [&](Urgency urgency) {
        ScriptedTaskModel task_model;
        VirtualCores cores{system, make_dispatch_table(system, before), Instant{}, task_model};
        cores.run_until(Instant{15ms});
        cores.dispatcher().propose(make_dispatch_table(system, swapped), urgency);
        cores.run_until(Instant{300ms});
        REQUIRE(task_model.adoptions.size() == 1);
        CHECK(task_model.ended.back().job.runs.front().slot.core !=
              position_of(task_model.ended.back().job.task));
        const DispatchCounters& counters = cores.dispatcher().counters();
        return counters.tasks[TaskId{0}].jobs.missed + counters.tasks[TaskId{1}].jobs.missed;
    };
    CHECK(missed_with(Urgency::when_safe) == 0);
    CHECK(missed_with(Urgency::at_once) > 0);
}

}  // namespace haof::test
