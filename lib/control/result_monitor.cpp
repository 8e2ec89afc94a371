#include "control/result_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline control {
namespace {

constexpr std::array flaw_rules{
    // A soft error leaves the odd result uncompared, and that is what the mode is for.
    FlawRule{.counter = &JobCounts::uncompared,
             .window = 20,
             .least_count = 3,
             .least_share = 0.1,
             .begin_kind = "uncompared",
             .begin_words = "went uncompared, as no second run gave a result",
             .end_kind = "compared",
             .end_words = "no longer go uncompared"},
    // A write fails a little after its job was counted, so one result that seems sound is no proof.
    FlawRule{.counter = &JobCounts::unpublished,
             .window = 3,
             .least_count = 1,
             .least_share = 0,
             .begin_kind = "unpublished",
             .begin_words = "went unpublished, so its output is out of date",
             .end_kind = "published",
             .end_words = "are published again"}};

}  // namespace

std::optional<Event> FlawWindow::review(Instant now, const TaskTotals& task, const FlawRule& rule) {
    const JobCounts& jobs = task.jobs;
    const auto [accepted, flawed] =
        advance({jobs.ok + jobs.recovered, jobs.*rule.counter}, rule.window);
    if (!holds_ && flawed >= rule.least_count &&
        static_cast<double>(flawed) >= rule.least_share * static_cast<double>(accepted)) {
        holds_ = true;
        return Event{.severity = Severity::error,
                     .kind = std::string{rule.begin_kind},
                     .message = fmt::format("{} of the last {} of '{}' {}", flawed,
                                            counted(std::max(accepted, flawed), "result"),
                                            task.name, rule.begin_words),
                     .task = task.name};
    }
    if (holds_ && flawed == 0 && endings_.take(now)) {
        holds_ = false;
        return Event{.kind = std::string{rule.end_kind},
                     .message = fmt::format("the results of '{}' {}", task.name, rule.end_words),
                     .task = task.name};
    }
    return std::nullopt;
}

FlawWindow::Totals FlawWindow::advance(Totals totals, std::uint64_t window) {
    if (totals != totals_.back()) {
        totals_.push_back(totals);
    }
    while (totals_.size() > 1 && totals.accepted >= totals_[1].accepted + window) {
        totals_.pop_front();
    }
    const Totals& before = totals_.front();
    return {totals.accepted - std::min(before.accepted, totals.accepted),
            totals.flawed - std::min(before.flawed, totals.flawed)};
}

std::vector<Event> ResultMonitor::review(Instant now, const JobTotals& progress) {
    std::vector<Event> events;
    for (const TaskTotals& task : progress.tasks) {
        auto& windows = windows_by_task_[task.name];
        for (std::size_t i = 0; i < flaw_rules.size(); ++i) {
            if (std::optional<Event> event = windows.at(i).review(now, task, flaw_rules.at(i))) {
                events.push_back(std::move(*event));
            }
        }
    }
    return events;
}

}  // namespace haof::control
