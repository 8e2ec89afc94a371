#pragma once

#include <map>
#include <span>

#include "control/core_totals.hpp"
#include "history/retention.hpp"
#include "history/run.hpp"
#include "history/schema.hpp"

namespace haof {

/// What one batch of a run leaves for the next.
struct RunCursor {
    RunId id = 0;
    /// By tier, the summaries that are not complete, by their start.
    std::array<std::map<Nanos, Summary>, tiers.size()> open;
    std::optional<Nanos> last_sample;
    std::optional<Nanos> last_epoch;
    std::optional<Nanos> last_mark;
    std::optional<Nanos> last_wear;
    std::int64_t listed_jobs = 0;
};

/// Gives it the number `least`, unless the history has got further.
RunCursor enter_run(const Database& database, const RunInfo& run, RunId least);

/// Within the caller's transaction. `start` and `wall_start` are the run's.
void insert_records(const Database& database, RunCursor& run, Instant start, WallTime wall_start,
                    std::span<const Record> records);

}  // namespace haof
