// Turns the counts of uncompared and unpublished results into events. Such jobs count as ok or
// recovered, so nothing else would tell the operator that a task has lost its protection or that
// its output is stale.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "control/records.hpp"
#include "control/token_bucket.hpp"

namespace haof::inline control {

/// Says when results with some flaw become a lasting condition. The condition ends with a window
/// that has no such result.
struct FlawRule {
    std::uint64_t JobCounts::*counter;
    std::uint64_t window;  ///< how many of the latest accepted results are looked at, at least
    std::uint64_t least_count;
    double least_share;
    std::string_view begin_kind;
    std::string_view begin_words;
    std::string_view end_kind;
    std::string_view end_words;
};

/// Follows one flaw in one task's results.
class FlawWindow {
public:
    /// Returns an event if the condition begins or ends with these totals.
    std::optional<Event> review(Instant now, const TaskTotals& task, const FlawRule& rule);

private:
    struct Totals {
        std::uint64_t accepted = 0;
        std::uint64_t flawed = 0;
        bool operator==(const Totals&) const = default;
    };

    /// Gives the counts of the window that ends with `totals`.
    Totals advance(Totals totals, std::uint64_t window);

    std::deque<Totals> totals_{Totals{}};  ///< The first is from before the window.
    bool holds_ = false;
    /// A condition that comes and goes is held, so that it does not flood the log.
    TokenBucket endings_{5, std::chrono::minutes{10}};
};

class ResultMonitor {
public:
    /// Gives the events `uncompared`, `compared`, `unpublished` and `published`.
    std::vector<Event> review(Instant now, const JobTotals& progress);

private:
    std::map<std::string, std::array<FlawWindow, 2>> windows_by_task_;
};

}  // namespace haof::control
