#include "process_runtime.hpp"

#include <fmt/core.h>

#include "base/format.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;

/// How long a plan waits for its resident tasks to say that they are ready.
constexpr Nanos patience_at_start = 10s;
constexpr Nanos patience_at_leisure = 3s;
constexpr Nanos patience_in_need = 100ms;
/// How long the results that are still queued at the end get to reach the disk.
constexpr Nanos publishing_timeout = 5s;

/// A plan that has waited for longer than this is reported.
constexpr Nanos usual_takeover_time = 2s;

Event notice_event(const WorkerNotice& notice, const std::string& task) {
    const bool stray = notice.kind == WorkerReport::Kind::stray_output;
    const std::string_view what = stray ? "broke the task protocol, and is replaced"
                                        : "has passed max_process_age, and cannot be replaced";
    return {Severity::warning,
            stray ? "protocol" : "process_age",
            fmt::format("a process of '{}' {}: {}", task, what, notice.detail.text()),
            {},
            task};
}

}  // namespace

Workshop::Workshop(const Options& options, const Config& config, Board& board,
                   Controller& controller, bool real_time, const Wakeup& wakeup)
    : berths_(config),
      controller_(controller),
      table_(controller.take_update().value().table),
      counters_(Counters::empty(config.system, monotonic_now())),
      mailbox_(config.system.tasks.size()),
      configured_(config.system),
      phase_file_(options.state_dir),
      phases_(phase_file_.read(), counters_.at),
      pool_(berths_.config()),
      executor_(config, board, real_time, wakeup, options.injection) {
    for (WorkerHandle& worker : start_missing(patience_at_start)) {
        executor_.attach(worker);
    }
    std::vector<std::optional<Instant>> first_releases = resume_phases();
    controller_.table_adopted(monotonic_now(), table_.serial);
    dispatch_.emplace(config.system, table_, std::move(first_releases), options.duration, executor_,
                      real_time ? dispatch_priority : normal_priority, wakeup);
}

// The disk learns of a release before it happens, so that no crash can have a job repeated.
std::vector<std::optional<Instant>> Workshop::resume_phases() {
    counters_.at = monotonic_now();
    flush_phases(phases_.update(configured_, counters_));
    FirstReleases first = phases_.first_releases(configured_, table_, monotonic_now());
    for (Event& event : first.events) {
        controller_.note(monotonic_now(), std::move(event));
    }
    return std::move(first.times);
}

void Workshop::store_phases(std::optional<Phases> phases) {
    phase_file_.write(std::move(phases));
    for (Event& event : phase_file_.take_events()) {
        controller_.note(monotonic_now(), std::move(event));
    }
}

void Workshop::flush_phases(std::optional<Phases> phases) {
    phase_file_.write(std::move(phases));
    phase_file_.flush();
    store_phases(std::nullopt);
}

void Workshop::wall_clock_jumped() {
    store_phases(phases_.update(configured_, berths_.by_task(counters_), true));
}

void Workshop::report_waiting_plan() {
    const bool waited =
        counters_.at - plan_waiting_since_.value_or(counters_.at) > usual_takeover_time;
    if (std::exchange(waiting_plan_reported_, waited) == waited) {
        return;
    }
    const Event waiting{Severity::warning, "plan_waiting",
                        "a new plan is waiting for jobs in flight, and takes over task by task"};
    const Event adopted{Severity::info, "plan_adopted", "the plan that waited has taken over"};
    controller_.note(counters_.at, waited ? waiting : adopted);
}

Counters Workshop::catch_up() {
    const std::vector<TaskIndex> leaving = berths_.leaving();
    std::vector<ProcessExecutor::TaskLinks> left(leaving.size());
    dispatch_->call([&](Dispatcher& dispatcher) {
        take_news(dispatcher);
        for (std::size_t i = 0; i < leaving.size(); ++i) {
            if (dispatcher.has_left(leaving[i]) && !executor_.is_publishing(leaving[i])) {
                executor_.count_unpublished(counters_);
                executor_.detach(leaving[i], left[i]);
            }
        }
    });
    pass_on_news();
    for (std::size_t i = 0; i < leaving.size(); ++i) {
        if (!left[i].jobs.empty()) {
            pool_.remove_task(leaving[i]);
            berths_.vacate(leaving[i], counters_.tasks[leaving[i]]);
        }
    }
    WorkerPool::reap();
    report_waiting_plan();
    controller_.set_removed_tasks(berths_.departed(counters_));
    Counters by_task = berths_.by_task(counters_);
    store_phases(phases_.update(configured_, by_task));
    return by_task;
}

Counters Workshop::change_to(const Config& next) {
    TaskIdMap berths = berths_;
    std::vector<AddedTask> added_tasks = berths.change_to(next);
    const System& all = berths.config().system;
    for (AddedTask& added : added_tasks) {
        added.first_release = phases_.next_release(all.tasks[added.task], counters_.at);
    }
    ProcessExecutor::Buffers buffers = executor_.buffers_for(berths.config(), added_tasks);
    Dispatcher larger{all, empty_dispatch_table(all), counters_.at, executor_};
    Counters counters = Counters::empty(all, counters_.at);

    dispatch_->call([&](Dispatcher& dispatcher) {
        take_news(dispatcher);
        executor_.grow(buffers);
        dispatcher.grow(larger, added_tasks);
        counters = dispatcher.counters();
        executor_.count_unpublished(counters);
    });
    pass_on_news();
    counters_ = std::move(counters);
    mailbox_ = DispatchEvents{all.tasks.size()};
    berths_ = std::move(berths);
    configured_ = next.system;
    controller_.set_removed_tasks(berths_.departed(counters_));
    Counters by_task = berths_.by_task(counters_);
    flush_phases(phases_.update(configured_, by_task));
    return by_task;
}

Event Workshop::injection_summary() const {
    if (injected_.flips == 0 && injected_.error != 0) {
        return {Severity::error, "inject",
                "no bit could be flipped: " + error_text(injected_.error)};
    }
    return {Severity::info, "inject",
            fmt::format("flipped bits: {}; faulty runs that none of them explains: {}",
                        injected_.flips, injected_.stray_faults)};
}

void Workshop::follow_orders() {
    const std::optional<PlanUpdate> update = controller_.take_update();
    if (update) {
        table_ = berths_.by_berth(update->table);
    }
    const bool leisure = update && update->urgency == Urgency::when_safe;
    std::vector<WorkerHandle> handles =
        start_missing(leisure ? patience_at_leisure : patience_in_need);
    if (!update && handles.empty()) {
        return;
    }
    dispatch_->call([&](Dispatcher& dispatcher) {
        for (WorkerHandle& worker : handles) {
            executor_.attach(worker);
        }
        if (update) {
            dispatcher.propose(table_, update->urgency);
        }
    });
}

void Workshop::stop_releases() {
    dispatch_->call(
        [](Dispatcher& dispatcher) { dispatcher.stop_releases(dispatcher.counters().at); });
}

void Workshop::drain() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.drain(); });
}

void Workshop::abandon() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.abandon(dispatcher.counters().at); });
}

void Workshop::finish() {
    executor_.finish_publishing(monotonic_now() + publishing_timeout);
    flush_phases(phases_.finish(configured_, catch_up()));
}

std::vector<WorkerHandle> Workshop::start_missing(Nanos timeout) {
    std::vector<std::string> failures;
    std::vector<WorkerHandle> handles = pool_.start_missing(table_, timeout, failures);
    for (std::string& failure : failures) {
        controller_.note(monotonic_now(), {Severity::error, "worker", std::move(failure)});
    }
    return handles;
}

void Workshop::take_news(const Dispatcher& dispatcher) {
    counters_ = dispatcher.counters();
    executor_.count_unpublished(counters_);
    finished_ = dispatcher.finished();
    plan_waiting_since_ = dispatcher.waiting_since();
    injected_ = executor_.injection_counts();
    executor_.swap_mailbox(mailbox_);
}

void Workshop::pass_on_news() {
    const System& system = berths_.config().system;
    for (const auto& [at, job] : mailbox_.ended) {
        controller_.job_ended(at, job_record(system, job, system.tasks[job.task].name));
    }
    for (const FaultedJob& faulted : mailbox_.faults) {
        std::vector<std::string> details;
        for (const FaultText& detail : faulted.details) {
            details.emplace_back(detail.text());
        }
        const Job& job = faulted.job;
        controller_.job_faulted(faulted.at, job,
                                job_record(system, job, system.tasks[job.task].name, details));
    }
    for (const WorkerNotice& notice : mailbox_.notices) {
        controller_.note(counters_.at, notice_event(notice, system.tasks[notice.task].name));
    }
    if (mailbox_.plan_switch) {
        controller_.table_adopted(mailbox_.plan_switch->at, mailbox_.plan_switch->serial);
    }
    for (const WorkerId worker_id : mailbox_.dead_workers) {
        const std::string& task = system.tasks[worker_id.task].name;
        pool_.remove_dead(worker_id);
        controller_.note(counters_.at,
                         {Severity::warning,
                          "worker",
                          fmt::format("a worker process of '{}' died, and is replaced", task),
                          {},
                          task});
    }
    concerned_ |= mailbox_.lost_core || !mailbox_.dead_workers.empty();
    mailbox_.clear();
    for (Event& failure : executor_.output_failures()) {
        controller_.note(counters_.at, std::move(failure));
    }
}

}  // namespace haof
