// Reads the history, the SQLite file in which haofd records samples, epochs, plans, events, jobs
// and wear. haofctl's queries all go through HistoryReader. The methods are defined in reader.cpp,
// read_jobs.cpp and read_trends.cpp.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "control/rollup.hpp"
#include "history/database.hpp"
#include "history/session.hpp"

namespace haof::inline history {

/// Describes one session as the history has it.
struct StoredSession {
    SessionId id = 0;
    SessionInfo info;
    Nanos lasted{};  ///< the time from its start to its last record
    /// These are the session's start and end. If the wall clock jumped during the session, they
    /// follow its most advanced setting.
    WallTime first;
    WallTime last;
};

/// Says when a record was made.
struct RecordStamp {
    SessionId session = 0;
    Nanos elapsed{};  ///< the time since the session started
    WallTime time;
    std::int64_t number = 0;  ///< the serial number of an event or a plan, otherwise 0
};

/// Selects records. Each member that is set narrows the selection.
struct Filter {
    std::optional<SessionId> session;
    std::optional<WallTime> since;
    std::optional<WallTime> until;
    std::optional<Cpu> cpu;
    std::optional<std::string> task;
    std::optional<std::string> kind;   ///< the kind of an event, or a job's outcome
    std::optional<std::int64_t> last;  ///< only this many of the newest records
    std::optional<std::string> boot_id;
    std::optional<std::int64_t> after_event;  ///< only events with a higher number
};

template <class T>
using Visitor = std::function<void(const RecordStamp&, const T&)>;

/// Reads a history without changing it, while the daemon runs or not. Throws StorageError.
class HistoryReader {
public:
    /// Throws InputError where there is no history, or one that this version cannot read.
    explicit HistoryReader(const std::filesystem::path& path);

    /// Opens a history as the constructor does, but returns std::nullopt if no session has been
    /// recorded at `path` yet.
    static std::optional<HistoryReader> open_if_exists(const std::filesystem::path& path);

    /// Opens a history in memory, from the bytes that Database::serialize() gave.
    static HistoryReader from_serialized(std::string_view serialized);

    [[nodiscard]] StoredSession last_session() const;
    /// Returns the sessions that overlap the filter's times, oldest first.
    [[nodiscard]] std::vector<StoredSession> sessions(const Filter& filter) const;

    /// Returns the latest wear of every core ever seen, in the order of their CPUs.
    [[nodiscard]] std::vector<CoreWear> wear() const;

    /// Returns the job counts of one session, or with std::nullopt their sums by task name over all
    /// sessions.
    [[nodiscard]] JobTotals progress(std::optional<SessionId> session) const;

    /// Returns the job counts summed over the filter's sessions. The filter's period is widened to
    /// the nearest checkpoints that are still kept.
    [[nodiscard]] JobTotals progress_within(const Filter& filter) const;

    /// Visits each core's damage at the start of each day, and if `finest` is under a day also of
    /// each hour that has not been pruned. Of CoreWear, only `cpu`, `initial_damage` and `damage`
    /// are set.
    void wear_over_time(const Filter& filter, Nanos finest, const Visitor<Wear>& visit) const;

    /// Visits one summary for each `span` of a session. `span` is a whole number of minutes. Where
    /// the minutes or hours have been pruned, the summaries are longer.
    void summaries(const Filter& filter, Nanos span, const Visitor<Summary>& visit) const;

    /// These methods visit the filter's records from the oldest to the newest, in constant memory.
    void samples(const Filter& filter, const Visitor<Sample>& visit) const;
    void epochs(const Filter& filter, const Visitor<Epoch>& visit) const;
    void plans(const Filter& filter, const Visitor<PlanRecord>& visit) const;
    void events(const Filter& filter, const Visitor<Event>& visit) const;
    void faulty_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const;
    void recent_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const;

    /// Visits a session's last event of each kind and task, oldest first. Decisions are left out.
    void latest_events(SessionId session, const Visitor<Event>& visit) const;

    /// Returns the time of the oldest sample that is left, or std::nullopt if no sample has been
    /// pruned.
    [[nodiscard]] std::optional<WallTime> samples_pruned_until() const;

    /// Prepares one SELECT statement that a user typed. Throws InputError.
    [[nodiscard]] Statement query(const std::string& sql) {
        return database_.prepare_untrusted(sql);
    }

    /// Writes a consistent copy to a new or empty file.
    void copy_to(const std::filesystem::path& path) const;

private:
    explicit HistoryReader(Database database) : database_(std::move(database)) {}

    Database database_;
};

}  // namespace haof::history
