#include "workshop.hpp"

#include <fmt/core.h>

#include "posix/clock.hpp"
#include "posix/failure.hpp"
#include "posix/scheduling.hpp"
#include "text/format.hpp"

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
                   Controller& controller, bool real_time, const Wakeup& alarm)
    : berths_(config),
      controller_(controller),
      timetable_(controller.take_order().value().timetable),
      tally_(Tally::empty(config.system, monotonic_now())),
      news_(config.system.tasks.size()),
      configured_(config.system),
      phase_file_(options.state_dir),
      phases_(phase_file_.read(), tally_.at),
      crew_(berths_.config()),
      executor_(config, board, real_time, alarm, options.injection) {
    for (Recruit& worker : recruit(patience_at_start)) {
        executor_.employ(worker);
    }
    std::vector<std::optional<Instant>> first_releases = resume_phases();
    controller_.timetable_adopted(monotonic_now(), timetable_.serial);
    dispatch_.emplace(config.system, timetable_, std::move(first_releases), options.duration,
                      executor_, real_time ? dispatch_priority : normal_priority, alarm);
}

// The disk learns of a release before it happens, so that no crash can have a job repeated.
std::vector<std::optional<Instant>> Workshop::resume_phases() {
    tally_.at = monotonic_now();
    flush_phases(phases_.update(configured_, tally_));
    FirstReleases first = phases_.first_releases(configured_, timetable_, monotonic_now());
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
    store_phases(phases_.update(configured_, berths_.by_task(tally_), true));
}

void Workshop::report_waiting_plan() {
    const bool waited = tally_.at - plan_waiting_since_.value_or(tally_.at) > usual_takeover_time;
    if (std::exchange(waiting_plan_reported_, waited) == waited) {
        return;
    }
    const Event waiting{Severity::warning, "plan_waiting",
                        "a new plan is waiting for jobs in flight, and takes over task by task"};
    const Event adopted{Severity::info, "plan_adopted", "the plan that waited has taken over"};
    controller_.note(tally_.at, waited ? waiting : adopted);
}

Tally Workshop::catch_up() {
    const std::vector<TaskIndex> leaving = berths_.leaving();
    std::vector<ProcessExecutor::TaskLinks> left(leaving.size());
    dispatch_->call([&](Dispatcher& dispatcher) {
        take_news(dispatcher);
        for (std::size_t i = 0; i < leaving.size(); ++i) {
            if (dispatcher.has_left(leaving[i]) && !executor_.is_publishing(leaving[i])) {
                executor_.count_unpublished(tally_);
                executor_.dismiss(leaving[i], left[i]);
            }
        }
    });
    pass_on_news();
    for (std::size_t i = 0; i < leaving.size(); ++i) {
        if (!left[i].jobs.empty()) {
            crew_.discharge(leaving[i]);
            berths_.vacate(leaving[i], tally_.tasks[leaving[i]]);
        }
    }
    Crew::reap();
    report_waiting_plan();
    controller_.count_departed(berths_.departed(tally_));
    Tally by_task = berths_.by_task(tally_);
    store_phases(phases_.update(configured_, by_task));
    return by_task;
}

Tally Workshop::change_to(const Config& next) {
    Berths berths = berths_;
    std::vector<Arrival> arrivals = berths.change_to(next);
    const System& all = berths.config().system;
    for (Arrival& arrival : arrivals) {
        arrival.first_release = phases_.next_release(all.tasks[arrival.task], tally_.at);
    }
    ProcessExecutor::Annex annex = executor_.annex_for(berths.config(), arrivals);
    Dispatcher roomier{all, empty_timetable(all), tally_.at, executor_};
    Tally tally = Tally::empty(all, tally_.at);

    dispatch_->call([&](Dispatcher& dispatcher) {
        take_news(dispatcher);
        executor_.make_room(annex);
        dispatcher.make_room(roomier, arrivals);
        tally = dispatcher.tally();
        executor_.count_unpublished(tally);
    });
    pass_on_news();
    tally_ = std::move(tally);
    news_ = News{all.tasks.size()};
    berths_ = std::move(berths);
    configured_ = next.system;
    controller_.count_departed(berths_.departed(tally_));
    Tally by_task = berths_.by_task(tally_);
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
    const std::optional<Order> order = controller_.take_order();
    if (order) {
        timetable_ = berths_.by_berth(order->timetable);
    }
    const bool leisure = order && order->urgency == Urgency::when_safe;
    std::vector<Recruit> recruits = recruit(leisure ? patience_at_leisure : patience_in_need);
    if (!order && recruits.empty()) {
        return;
    }
    dispatch_->call([&](Dispatcher& dispatcher) {
        for (Recruit& worker : recruits) {
            executor_.employ(worker);
        }
        if (order) {
            dispatcher.propose(timetable_, order->urgency);
        }
    });
}

void Workshop::stop_releases() {
    dispatch_->call(
        [](Dispatcher& dispatcher) { dispatcher.stop_releases(dispatcher.tally().at); });
}

void Workshop::drain() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.drain(); });
}

void Workshop::abandon() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.abandon(dispatcher.tally().at); });
}

void Workshop::finish() {
    executor_.finish_publishing(monotonic_now() + publishing_timeout);
    flush_phases(phases_.finish(configured_, catch_up()));
}

std::vector<Recruit> Workshop::recruit(Nanos patience) {
    std::vector<std::string> failures;
    std::vector<Recruit> recruits = crew_.recruit(timetable_, patience, failures);
    for (std::string& failure : failures) {
        controller_.note(monotonic_now(), {Severity::error, "worker", std::move(failure)});
    }
    return recruits;
}

void Workshop::take_news(const Dispatcher& dispatcher) {
    tally_ = dispatcher.tally();
    executor_.count_unpublished(tally_);
    finished_ = dispatcher.finished();
    plan_waiting_since_ = dispatcher.waiting_since();
    injected_ = executor_.injection_tally();
    executor_.swap_news(news_);
}

void Workshop::pass_on_news() {
    const System& system = berths_.config().system;
    for (const auto& [at, job] : news_.ended) {
        controller_.job_ended(at, job_record(system, job, system.tasks[job.task].name));
    }
    for (const FaultedJob& faulted : news_.faults) {
        std::vector<std::string> details;
        for (const Detail& detail : faulted.details) {
            details.emplace_back(detail.text());
        }
        const Job& job = faulted.job;
        controller_.job_faulted(faulted.at, job,
                                job_record(system, job, system.tasks[job.task].name, details));
    }
    for (const WorkerNotice& notice : news_.notices) {
        controller_.note(tally_.at, notice_event(notice, system.tasks[notice.task].name));
    }
    if (news_.adoption) {
        controller_.timetable_adopted(news_.adoption->at, news_.adoption->serial);
    }
    for (const Post post : news_.vacated) {
        const std::string& task = system.tasks[post.task].name;
        crew_.bury(post);
        controller_.note(tally_.at,
                         {Severity::warning,
                          "worker",
                          fmt::format("a worker process of '{}' died, and is replaced", task),
                          {},
                          task});
    }
    concerned_ |= news_.lost_core || !news_.vacated.empty();
    news_.clear();
    for (Event& failure : executor_.output_failures()) {
        controller_.note(tally_.at, std::move(failure));
    }
}

}  // namespace haof
