#include "simulation/exact_engine.hpp"

#include "model/soft_errors.hpp"
#include "simulation/outcome_probabilities.hpp"

namespace haof::inline simulation {

ExactEngine::ExactEngine(const System& system, const DispatchTable& first, Instant end,
                         std::uint64_t seed, Controller& controller, SliceSink sink)
    : system_(system),
      controller_(controller),
      sink_(std::move(sink)),
      random_(seed),
      tasks_(system.tasks.size()),
      odds_(system, first),
      cores_(system, first, Instant{}, *this) {
    cores_.dispatcher().stop_releases(end);
}

void ExactEngine::follow(const PlanUpdate& update) {
    proposed_ = update.table;
    cores_.dispatcher().propose(update.table, update.urgency);
}

void ExactEngine::rate_changed() {
    odds_.refresh(cores_.now());
    for (TaskState& task : tasks_) {
        task.risks = {};
    }
}

const Counters& ExactEngine::counters() {
    counters_ = cores_.dispatcher().counters();
    for (TaskIndex task = 0; task < tasks_.size(); ++task) {
        JobCounts& jobs = counters_.tasks[task].jobs;
        jobs.ok -= tasks_[task].misjudged.ok;
        jobs.recovered -= tasks_[task].misjudged.recovered;
        counters_.tasks[task].undetected = tasks_[task].misjudged.finished();
        jobs.failed += counters_.tasks[task].undetected;
    }
    return counters_;
}

SimulatedRun ExactEngine::simulate_run(const Job& job, std::size_t run) {
    const Task& task = system_.tasks[job.task];
    const RunSlot& slot = job.runs[run].slot;
    Risk& risk = tasks_[job.task].risks[run];
    if (risk.slot != slot) {
        risk = {slot, run_fault_probability(system_, task, {slot.core, slot.step})};
    }
    RunResult result = right_run;
    if (chance(risk.q)) {
        result = chance(task.coverage) ? loud_run : wrong_run(run);
    }
    return {slot.declared, result.fault, result.digest};
}

void ExactEngine::job_ended(const Job& job, Instant now) {
    if (job.outcome != JobOutcome::ok) {
        controller_.job_faulted(now, job);
    }
    if (job.accepted_run && job.results[*job.accepted_run].digest != right_run.digest) {
        JobCounts& misjudged = tasks_[job.task].misjudged;
        ++(job.outcome == JobOutcome::ok ? misjudged.ok : misjudged.recovered);
    }
}

void ExactEngine::table_adopted(std::uint64_t serial, Instant now) {
    if (proposed_ && proposed_->serial == serial) {
        odds_.adopt(*proposed_, now);
    }
    controller_.table_adopted(now, serial);
}

void ExactEngine::ran(RunKey run, CoreIndex core, StepIndex step, Instant from, Instant to) {
    if (sink_ && to > from) {
        sink_({run, core, step, from, to});
    }
}

bool ExactEngine::chance(double probability) {
    return static_cast<double>(random_() >> 11U) * 0x1p-53 < probability;
}

}  // namespace haof::inline simulation
