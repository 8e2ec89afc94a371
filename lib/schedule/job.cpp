#include "schedule/job.hpp"

#include <algorithm>

#include "schedule/voter.hpp"

namespace haof::inline schedule {

bool Job::all_runs_ended() const {
    return std::ranges::all_of(runs, [](const Run& run) { return run.state == RunState::ended; });
}

bool Job::uncompared() const {
    return accepted_run && compares_results(placement.mode) &&
           !confirmed({results.data(), results.size()}, *accepted_run);
}

RunKey Job::add_run() {
    const std::size_t run = runs.size();
    const RunSlot& slot = placement.slots[run < placement.slots.size() ? run : 0];
    runs.push_back({.slot = slot, .left = slot.budget});
    results.push_back({.fault = Fault::unfinished});
    return id_of(run);
}

JobStream::JobStream(TaskId index, const Task& task, Instant first_release)
    : index_(index),
      period_(task.period),
      deadline_(task.deadline),
      next_release_(first_release),
      jobs_(ring_length(task), Job{.outcome = JobOutcome::ok}) {}

bool JobStream::in_flight_after(Instant time) const {
    return std::ranges::any_of(jobs_,
                               [&](const Job& job) { return !job.outcome && job.deadline > time; });
}

Job& JobStream::release(const Placement& placement) {
    Job& job = in_ring(jobs_, next_number_);
    job.task = index_;
    job.number = next_number_++;
    job.release = next_release_;
    job.deadline = next_release_ + deadline_;
    job.placement = placement;
    job.runs.clear();
    job.results.clear();
    job.outcome.reset();
    job.accepted_run.reset();
    next_release_ += period_;
    return job;
}

}  // namespace haof::schedule
