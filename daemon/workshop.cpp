#include "workshop.hpp"

#include <fmt/core.h>

#include "posix/clock.hpp"
#include "posix/failure.hpp"
#include "posix/scheduling.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;

/// How long a plan waits for its resident tasks to say that they are ready.
constexpr Nanos patience_at_start = 10s;
constexpr Nanos patience_at_leisure = 3s;
constexpr Nanos patience_in_need = 100ms;

}  // namespace

Workshop::Workshop(const Config& config, Board& board, Controller& controller, bool real_time,
                   std::optional<Nanos> duration, const Wakeup& alarm, LiveInjection injection)
    : config_(config),
      controller_(controller),
      timetable_(controller.take_order().value().timetable),
      tally_(Tally::empty(config.system, monotonic_now())),
      news_(config.system.tasks.size()),
      crew_(config),
      executor_(config, board, real_time, alarm, injection) {
    for (Recruit& worker : recruit(patience_at_start)) {
        executor_.employ(worker);
    }
    controller_.timetable_adopted(monotonic_now(), timetable_.serial);
    dispatch_.emplace(config.system, timetable_, duration, executor_,
                      real_time ? dispatch_priority : normal_priority, alarm);
}

const Tally& Workshop::catch_up() {
    dispatch_->call([this](Dispatcher& dispatcher) {
        tally_ = dispatcher.tally();
        finished_ = dispatcher.finished();
        injected_ = executor_.injection_tally();
        executor_.swap_news(news_);
    });
    pass_on_news();
    news_.clear();
    for (Event& failure : executor_.output_failures()) {
        controller_.note(tally_.at, std::move(failure));
    }
    Crew::reap();
    return tally_;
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
        timetable_ = order->timetable;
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
            dispatcher.propose(order->timetable, order->urgency);
        }
    });
}

void Workshop::stop_releases() {
    dispatch_->call(
        [](Dispatcher& dispatcher) { dispatcher.stop_releases(dispatcher.tally().at); });
}

void Workshop::abandon() {
    dispatch_->call([](Dispatcher& dispatcher) { dispatcher.abandon(dispatcher.tally().at); });
}

std::vector<Recruit> Workshop::recruit(Nanos patience) {
    std::vector<std::string> failures;
    std::vector<Recruit> recruits = crew_.recruit(timetable_, patience, failures);
    for (std::string& failure : failures) {
        controller_.note(monotonic_now(), {Severity::error, "worker", std::move(failure)});
    }
    return recruits;
}

void Workshop::pass_on_news() {
    for (const FaultedJob& faulted : news_.faults) {
        std::vector<std::string> details;
        for (const Detail& detail : faulted.details) {
            details.emplace_back(detail.text());
        }
        controller_.job_faulted(faulted.at, faulted.job, details);
    }
    if (news_.adoption) {
        controller_.timetable_adopted(news_.adoption->at, news_.adoption->serial);
    }
    for (const Post post : news_.vacated) {
        const std::string& task = config_.system.tasks[post.task].name;
        crew_.bury(post);
        controller_.note(tally_.at,
                         {Severity::warning,
                          "worker",
                          fmt::format("a worker process of '{}' died, and is replaced", task),
                          {},
                          task});
    }
    concerned_ |= news_.lost_core || !news_.vacated.empty();
}

}  // namespace haof
