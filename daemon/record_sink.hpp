// Delivers the control loop's records: all go to the history, the latest stay in memory for
// clients, and the few that an operator should see go to standard error.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "config/config.hpp"
#include "control/monitoring/monitor.hpp"
#include "control/result_monitor.hpp"
#include "history/async_writer.hpp"
#include "history/session_marker.hpp"
#include "options.hpp"

namespace haof {

/// One sink serves one session of the daemon.
class RecordSink {
public:
    /// Reads the history, and writes nothing yet. Throws InputError for a history that the session
    /// must not add to.
    RecordSink(const Options& options, const Config& config);
    RecordSink(const RecordSink&) = delete;
    RecordSink& operator=(const RecordSink&) = delete;
    /// Marks the session as stopped cleanly, if the event `stop` was written.
    ~RecordSink();

    [[nodiscard]] const PersistedState& persisted() const { return persisted_; }

    /// Takes records. The first call also enters the session in the history, and reports an unclean
    /// stop of the one before. Job counts are followed by the events that they give rise to.
    void write(std::vector<Record> records);
    /// Commits the records so far, and returns whether all are on the disk.
    bool flush();
    [[nodiscard]] bool failing() const { return async_writer_ && async_writer_->is_failing(); }

    /// Keeps records in memory only, because they would cost the disk more than they are worth.
    void remember(std::span<const Record> records);
    /// Returns the records that say how things stand, as LatestRecords keeps them.
    [[nodiscard]] std::vector<Record> latest_records();
    /// Returns the session, with its start dated by the wall clock as that is set now.
    [[nodiscard]] StoredSession session() const;

private:
    void start_recording();
    void add_result_events(std::vector<Record>& records);
    void print(const Record& record);

    StoredSession session_;
    PersistedState persisted_;
    SessionMarker marker_;
    std::optional<Event> unclean_stop_;  ///< of the previous session, until it is reported
    bool stopped_ = false;
    ResultMonitor results_;
    TokenBucket plan_lines_;
    std::mutex latest_mutex_;  ///< the history's thread adds its failures to latest_
    LatestRecords latest_;
    std::optional<HistoryWriter> writer_;
    std::optional<AsyncWriter> async_writer_;
};

}  // namespace haof
