// The current state of the daemon as one value: the latest sample, MTTF estimate, plan, wear, job
// counts and events. `haofctl status`, `health`, `top` and the metrics are all made from it.
// haofctl reads it from a history, and the daemon makes it from the records that it has in memory.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "history/reader.hpp"

namespace haof::inline status {

struct StampedEvent {
    RecordStamp at;
    Event event;
};

/// Holds the latest state of a history's latest session.
struct Snapshot {
    StoredSession session;
    RecordStamp newest;  ///< that of the last sample, epoch or plan
    Sample sample;
    std::optional<MttfEstimate> estimate;
    std::optional<PlanRecord> plan;
    std::vector<CoreWear> wear;
    JobTotals progress;
    std::vector<StampedEvent> latest_events;  ///< as HistoryReader::latest_events() gives them

    /// Returns the job counts summed over all tasks.
    [[nodiscard]] JobCounts all_jobs() const;
    /// Returns the MTTF of the last epoch, or before the first epoch the one that the plan expects.
    /// Returns std::nullopt if there is neither.
    [[nodiscard]] std::optional<Seconds> mttf() const;
    [[nodiscard]] const std::string& policy() const {
        return plan ? plan->policy : session.info.policy;
    }
};

Snapshot read_snapshot(const HistoryReader& reader);

/// Returns the snapshot of a session whose latest records are given, as LatestRecords keeps them.
Snapshot snapshot_of(const StoredSession& session, std::span<const Record> records);

/// Gathers all that is known of one core. Each pointer leads into a Snapshot, or is null.
struct CoreSnapshot {
    Cpu cpu = 0;
    std::string_view state;  ///< "in service", "set aside", "offline" or "quarantined"
    const CoreSample* sample = nullptr;
    const CoreEstimate* estimate = nullptr;
    const CoreWear* wear = nullptr;
};

/// Returns the cores in the order of their CPUs. The snapshot must outlive the result.
std::vector<CoreSnapshot> cores_of(const Snapshot& snapshot);

/// Returns the bytes of a history that holds only these records, for
/// HistoryReader::from_serialized(). The daemon sends one to haofctl, whose views then query it as
/// they would the file.
std::string serialize_history(const StoredSession& session, std::span<const Record> records);

}  // namespace haof::status
