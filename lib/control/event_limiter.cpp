#include "control/event_limiter.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace haof::inline control {
namespace {

using namespace std::chrono_literals;

constexpr int free_events = 5;
constexpr Nanos first_wait = 10s;
constexpr Nanos longest_wait = 1h;

Nanos wait_after(int passed) {
    if (passed < free_events) {
        return Nanos::zero();
    }
    return std::min(first_wait * (1 << std::min(passed - free_events, 16)), longest_wait);
}

}  // namespace

std::optional<Event> EventLimiter::admit(Instant now, Event event) {
    Series& series = series_[{event.kind, event.task, event.cpu}];
    if (series.held == 0 && now - series.last_seen > longest_wait) {
        series = {};
    }
    series.last_seen = now;
    series.last_held = std::move(event);
    ++series.held;
    if (now < series.next_allowed) {
        return std::nullopt;
    }
    return let_through(now, series);
}

std::vector<Event> EventLimiter::release_held(Instant now) {
    std::vector<Event> events;
    for (auto& [key, series] : series_) {
        if (series.held > 0 && now >= series.next_allowed) {
            events.push_back(let_through(std::min(now, Instant::max() - longest_wait), series));
        }
    }
    return events;
}

Event EventLimiter::let_through(Instant now, Series& series) {
    Event event = std::move(series.last_held);
    if (series.held > 1) {
        event.message += fmt::format(" (and {} more like it)", series.held - 1);
    }
    series.held = 0;
    series.next_allowed = now + wait_after(++series.passed);
    return event;
}

}  // namespace haof::control
