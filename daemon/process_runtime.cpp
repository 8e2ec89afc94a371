#include "process_runtime.hpp"

#include <fmt/core.h>

#include "base/vectors.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;

/// A plan waits this long for its resident tasks to say that they are ready.
constexpr Nanos first_ready_timeout = 10s;
constexpr Nanos normal_ready_timeout = 3s;
constexpr Nanos urgent_ready_timeout = 100ms;
/// The results that are still queued at the end get this long to reach the disk.
constexpr Nanos publishing_timeout = 5s;

Event notice_event(const WorkerNotice& notice, const std::string& task) {
    const bool stray = notice.kind == WorkerReport::Kind::stray_output;
    const std::string_view what = stray ? "broke the task protocol, and is replaced"
                                        : "has passed max_process_age, and cannot be replaced";
    const auto message = fmt::format("a process of '{}' {}: {}", task, what, notice.detail.text());
    return {Severity::warning, stray ? "protocol" : "process_age", message, {}, task};
}

}  // namespace

ProcessRuntime::ProcessRuntime(const Options& options, ControlLoop& loop, Board& board,
                               bool real_time, const Wakeup& wakeup)
    : loop_(loop),
      table_(loop.first_table()),
      counters_(DispatchCounters::empty(ids_.config().system, monotonic_now())),
      mailbox_(table_.tasks.size()),
      phase_file_(options.state_dir),
      phases_(phase_file_.read(), counters_.at),
      pool_(ids_.config()),
      executor_(ids_.config(), board, real_time, wakeup, options.injection) {
    std::vector<WorkerHandle> workers = start_missing_workers(first_ready_timeout);
    attach(workers);
    // The disk learns of a release before it happens, so that no crash can have a job repeated.
    counters_.at = monotonic_now();
    store_phases();
    flush_phases();
    const System& system = ids_.config().system;
    FirstReleases first = phases_.first_releases(system, table_, monotonic_now());
    for (Event& event : first.events) {
        note(std::move(event));
    }
    dispatch_.emplace(system, table_, std::move(first.times), options.duration, executor_,
                      real_time ? dispatch_priority : normal_priority, wakeup);
}

DispatchStatus ProcessRuntime::poll(std::span<const TaskId> leaving) {
    DispatchStatus status;
    status.left.reserve(leaving.size());
    // These links are destroyed on this thread, since the dispatch thread must free no memory.
    std::vector<ProcessExecutor::TaskLinks> detached(leaving.size());
    dispatch_->call([&](Dispatcher& dispatcher) {
        counters_ = dispatcher.counters();
        finished_ = dispatcher.finished();
        status.plan_waiting_since = dispatcher.waiting_since();
        injected_ = executor_.injection_counts();
        executor_.swap_mailbox(mailbox_);
        for (const TaskId task : leaving) {
            if (dispatcher.has_left(task) && !executor_.is_publishing(task)) {
                status.left.push_back(task);
            }
        }
        executor_.count_unpublished(counters_);
        for (std::size_t i = 0; i < status.left.size(); ++i) {
            executor_.detach(status.left[i], detached[i]);
        }
    });
    forward_mailbox();
    for (const TaskId task : status.left) {
        pool_.remove_task(task);
    }
    WorkerPool::reap();
    store_phases();
    status.counters = counters_;
    return status;
}

void ProcessRuntime::propose(const DispatchTable& table, Urgency urgency) {
    table_ = table;
    if (std::exchange(has_new_tasks_, false)) {
        flush_phases();
    }
    std::vector<WorkerHandle> workers = start_missing_workers(
        urgency == Urgency::when_safe ? normal_ready_timeout : urgent_ready_timeout);
    dispatch_->call([&](Dispatcher& dispatcher) {
        attach(workers);
        dispatcher.propose(table_, urgency);
    });
}

void ProcessRuntime::grow(const Config& by_id, std::vector<AddedTask> added) {
    const System& all = by_id.system;
    for (AddedTask& each : added) {
        each.first_release = phases_.next_release(all.tasks[position_of(each.task)], counters_.at);
    }
    ProcessExecutor::Buffers buffers = executor_.buffers_for(by_id, added);
    Dispatcher larger{all, empty_dispatch_table(all), counters_.at, executor_};
    dispatch_->call([&](Dispatcher& dispatcher) {
        executor_.swap_mailbox(mailbox_);
        executor_.grow(buffers);
        dispatcher.grow(larger, added);
    });
    forward_mailbox();
    counters_.tasks.resize(all.tasks.size());
    mailbox_ = DispatchEvents{all.tasks.size()};
    has_new_tasks_ = true;
}

void ProcessRuntime::replace_dead_workers() {
    if (auto workers = start_missing_workers(urgent_ready_timeout); !workers.empty()) {
        dispatch_->call([&](Dispatcher&) { attach(workers); });
    }
}

Event ProcessRuntime::injection_summary() const {
    if (injected_.flips == 0 && injected_.error != 0) {
        return {Severity::error, "inject",
                "no bit could be flipped: " + error_text(injected_.error)};
    }
    return {Severity::info, "inject",
            fmt::format("flipped bits: {}; faulty runs that none of them explains: {}",
                        injected_.flips, injected_.stray_faults)};
}

void ProcessRuntime::stop_releases() {
    dispatch_->call(
        [](Dispatcher& dispatcher) { dispatcher.stop_releases(dispatcher.counters().at); });
}

void ProcessRuntime::drain() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.drain(); });
}

void ProcessRuntime::abandon() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.abandon(dispatcher.counters().at); });
}

void ProcessRuntime::finish() {
    executor_.finish_publishing(monotonic_now() + publishing_timeout);
    loop_.poll();
    phase_file_.write(phases_.finish(ids_.configured(), loop_.counters()));
    flush_phases();
}

std::vector<WorkerHandle> ProcessRuntime::start_missing_workers(Nanos timeout) {
    std::vector<std::string> failures;
    std::vector<WorkerHandle> workers = pool_.start_missing(table_, timeout, failures);
    for (std::string& failure : failures) {
        note({Severity::error, "worker", std::move(failure)});
    }
    return workers;
}

void ProcessRuntime::attach(std::vector<WorkerHandle>& workers) {
    for (WorkerHandle& worker : workers) {
        executor_.attach(worker);
    }
}

void ProcessRuntime::forward_mailbox() {
    for (const auto& [at, job] : mailbox_.ended) {
        loop_.job_ended(at, job);
    }
    for (const FaultedJob& faulted : mailbox_.faults) {
        const auto details = mapped<std::string>(faulted.details, &FaultText::text);
        loop_.job_faulted(faulted.at, faulted.job, details);
    }
    for (const WorkerNotice& notice : mailbox_.notices) {
        note(notice_event(notice, ids_.name(notice.task)));
    }
    if (const std::optional<PlanSwitch>& adopted = mailbox_.plan_switch) {
        loop_.controller().table_adopted(adopted->at, adopted->serial);
    }
    for (const WorkerId dead : mailbox_.dead_workers) {
        const std::string& task = ids_.name(dead.task);
        const auto message = fmt::format("a worker process of '{}' died, and is replaced", task);
        pool_.remove_dead(dead);
        note({Severity::warning, "worker", message, {}, task});
    }
    needs_early_sample_ |= mailbox_.lost_core || !mailbox_.dead_workers.empty();
    mailbox_.clear();
    for (Event& failure : executor_.output_failures()) {
        note(std::move(failure));
    }
}

void ProcessRuntime::store_phases(bool force) {
    phase_file_.write(phases_.update(ids_.configured(), ids_.by_task(counters_), force));
    for (Event& event : phase_file_.take_events()) {
        note(std::move(event));
    }
}

void ProcessRuntime::flush_phases() {
    phase_file_.flush();
    store_phases();
}

void ProcessRuntime::note(Event event) {
    loop_.controller().note(monotonic_now(), std::move(event));
}

}  // namespace haof
