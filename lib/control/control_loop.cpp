#include "control/control_loop.hpp"

namespace haof::inline control {
namespace {

/// A plan that has waited for longer than this is reported.
constexpr Nanos usual_takeover_time = std::chrono::seconds{2};

}  // namespace

ControlLoop::ControlLoop(const Config& config, ControllerMode mode, const PersistedState& persisted,
                         ReadBoard read_board, WriteRecords write_records, Instant now)
    : read_board_(std::move(read_board)),
      write_records_(std::move(write_records)),
      ids_(config),
      counters_(Counters::empty(config.system, now)),
      controller_(config, mode, persisted, read_board_(counters_), now) {
    if (const std::optional<PlanUpdate> first = controller_.take_update()) {
        first_table_ = table_for(*first);
    }
}

void ControlLoop::start(TaskRuntime& runtime, Instant now) {
    runtime_ = &runtime;
    controller_.table_adopted(now, first_table_.serial);
}

void ControlLoop::sample() {
    poll();
    controller_.sample(read_board_(counters_), counters_);
    apply_plan();
    write_records();
}

void ControlLoop::poll() {
    const DispatchStatus status = runtime_->poll(ids_.leaving());
    for (const TaskId id : status.left) {
        ids_.release(id, status.counters.tasks[id]);
    }
    counters_ = ids_.by_task(status.counters);
    controller_.set_removed_tasks(ids_.removed_tasks(status.counters));
    report_waiting_plan(status.plan_waiting_since);
}

void ControlLoop::record_totals() {
    poll();
    controller_.record_totals(counters_);
    write_records();
}

void ControlLoop::apply_plan() {
    if (const std::optional<PlanUpdate> update = controller_.take_update()) {
        runtime_->propose(table_for(*update), update->urgency);
    }
}

void ControlLoop::reconfigure(const Config& next) {
    poll();
    TaskIdMap ids = ids_;
    std::vector<AddedTask> added = ids.change_to(next);
    runtime_->grow(ids.config(), std::move(added));
    ids_ = std::move(ids);
    poll();
    controller_.reconfigure(next, counters_);
    apply_plan();
    write_records();
}

void ControlLoop::finish() {
    poll();
    controller_.finish(read_board_(counters_), counters_);
}

void ControlLoop::job_faulted(Instant at, const Job& job, std::span<const std::string> details) {
    controller_.job_faulted(at, job,
                            job_record(ids_.config().system, job, ids_.name(job.task), details));
}

void ControlLoop::job_ended(Instant at, const Job& job) {
    controller_.job_ended(at, job_record(ids_.config().system, job, ids_.name(job.task)));
}

DispatchTable ControlLoop::table_for(const PlanUpdate& update) const {
    DispatchTable table = ids_.dispatch_table(controller_.system(), update.active, update.plan);
    table.serial = update.serial;
    return table;
}

void ControlLoop::report_waiting_plan(std::optional<Instant> since) {
    const bool waiting = counters_.at - since.value_or(counters_.at) > usual_takeover_time;
    if (std::exchange(plan_is_waiting_, waiting) == waiting) {
        return;
    }
    const Event began{Severity::warning, "plan_waiting",
                      "a new plan is waiting for jobs in flight, and takes over task by task"};
    const Event ended{Severity::info, "plan_adopted", "the plan that waited has taken over"};
    controller_.note(counters_.at, waiting ? began : ended);
}

}  // namespace haof::control
