// Rate limiting for events, so that a fault that repeats cannot flood the journal or the history.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "control/records.hpp"

namespace haof::inline control {

/// Events of one kind, task and CPU form a series. A series passes freely at first, and then at
/// ever longer intervals of up to an hour, each time with a count of the events that were held
/// back.
class EventLimiter {
public:
    std::optional<Event> admit(Instant now, Event event);

    /// Returns the last held event of each series whose wait is over, or of every series for
    /// Instant::max().
    std::vector<Event> release_held(Instant now);

private:
    struct Series {
        int passed = 0;
        Instant last_seen;
        Instant next_allowed;
        std::uint64_t held = 0;
        Event last_held;
    };

    static Event let_through(Instant now, Series& series);

    std::map<std::tuple<std::string, std::string, std::optional<Cpu>>, Series> series_;
};

}  // namespace haof::control
