#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "control/records.hpp"

namespace haof {

/// Keeps a fault that repeats from flooding the log. Events of one kind, task and CPU pass
/// freely at first, then at ever longer intervals, up to an hour, with a count of the rest.
class EventLimiter {
public:
    std::optional<Event> admit(Instant now, Event event);

    /// The last event of each series whose wait is over, or with Instant::max() of every series.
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

}  // namespace haof
