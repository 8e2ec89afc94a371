// Turns the controller's records into rows of the history's tables, and adds them to the summaries
// by minute, hour and day. HistoryWriter calls it for each batch, and serialize_history() for a
// history in memory.
#pragma once

#include <map>
#include <span>

#include "control/rollup.hpp"
#include "history/retention.hpp"
#include "history/schema.hpp"
#include "history/session.hpp"

namespace haof::inline history {

/// Holds the state that one batch of a session leaves for the next. Its times count from the start
/// of the session.
struct SessionCursor {
    SessionId id = 0;
    /// For each tier, this holds the summaries that are not complete yet, by their start.
    std::array<std::map<Nanos, Summary>, tiers.size()> open;
    std::optional<Nanos> last_sample;
    std::optional<Nanos> last_epoch;
    std::optional<Nanos> last_checkpoint;
    std::optional<Nanos> last_wear;
    std::int64_t listed_jobs = 0;  ///< the number of the last job that got rows of its own
};

/// Inserts a new session. Its number is `least_id`, or the next free one if the history has got
/// further.
SessionCursor insert_session(const Database& database, const SessionInfo& session,
                             SessionId least_id);

/// Inserts the records within the caller's transaction. `start` and `wall_start` are the start of
/// the session on the monotonic clock and on the wall clock.
void insert_records(const Database& database, SessionCursor& session, Instant start,
                    WallTime wall_start, std::span<const Record> records);

}  // namespace haof::history
