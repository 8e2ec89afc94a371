#include "simulation/exact_engine.hpp"

#include "model/soft_errors.hpp"
#include "simulation/outcome_probabilities.hpp"

namespace haof::inline simulation {

ExactEngine::ExactEngine(const System& system, ControlLoop& loop, Instant end, std::uint64_t seed,
                         SliceSink sink)
    : system_(system),
      sink_(std::move(sink)),
      random_(seed),
      tasks_(system.tasks.size()),
      odds_(system, loop.first_table()),
      runtime_(loop, *this) {
    runtime_.cores().dispatcher().stop_releases(end);
}

void ExactEngine::propose(const DispatchTable& table, Urgency urgency) {
    proposed_ = table;
    runtime_.propose(table, urgency);
}

void ExactEngine::rate_changed() {
    odds_.refresh(runtime_.cores().now());
    for (TaskState& task : tasks_) {
        task.risks = {};
    }
}

DispatchStatus ExactEngine::poll(std::span<const TaskId> leaving) {
    DispatchStatus status = runtime_.poll(leaving);
    for (const TaskId task : tasks_.indices()) {
        TaskCounters& counters = status.counters.tasks[task];
        counters.jobs.ok -= tasks_[task].misjudged.ok;
        counters.jobs.recovered -= tasks_[task].misjudged.recovered;
        counters.undetected = tasks_[task].misjudged.finished();
        counters.jobs.failed += counters.undetected;
    }
    return status;
}

SimulatedRun ExactEngine::simulate_run(const Job& job, std::size_t run) {
    const Task& task = system_.tasks[position_of(job.task)];
    const RunSlot& slot = job.runs[run].slot;
    Risk& risk = tasks_[job.task].risks[run];
    if (risk.slot != slot) {
        risk = {slot, run_fault_probability(system_, task, {slot.core, slot.step})};
    }
    RunResult result = right_run;
    if (random_.uniform() <= risk.q) {
        result = random_.uniform() <= task.coverage ? loud_run : wrong_run(run);
    }
    return {slot.declared, result.fault, result.digest};
}

void ExactEngine::job_ended(const Job& job, Instant /*now*/) {
    if (job.accepted_run && job.results[*job.accepted_run].digest != right_run.digest) {
        JobCounts& misjudged = tasks_[job.task].misjudged;
        ++(job.outcome == JobOutcome::ok ? misjudged.ok : misjudged.recovered);
    }
}

void ExactEngine::table_adopted(std::uint64_t serial, Instant now) {
    if (proposed_ && proposed_->serial == serial) {
        odds_.adopt(*proposed_, now);
    }
}

void ExactEngine::ran(RunKey run, CoreIndex core, StepIndex step, Instant from, Instant to) {
    if (sink_ && to > from) {
        sink_({run, core, step, from, to});
    }
}

}  // namespace haof::simulation
