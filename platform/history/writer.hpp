// Writes the history file: it stores batches of records, recovers the wear of earlier sessions,
// prunes old rows and replaces a corrupt file. The daemon calls it on the history thread, and
// `haofctl simulate` calls it directly.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "control/token_bucket.hpp"
#include "history/corruption.hpp"
#include "history/latest_records.hpp"
#include "history/reader.hpp"
#include "history/row_writer.hpp"
#include "history/wear_backup_writer.hpp"

namespace haof::inline history {

struct PreviousSession {
    StoredSession session;
    bool has_stop_event = false;
};

/// Adds one session to a history, and keeps that history intact and within its size. It blocks on
/// the disk, so the daemon uses it through an AsyncWriter.
class HistoryWriter {
public:
    /// The constructor only reads, so a start that is refused later leaves no trace. Throws
    /// InputError for a history of another source or with a newer schema.
    HistoryWriter(std::filesystem::path path, SessionInfo session);

    /// Returns the wear that earlier sessions left, in the order of the CPUs. A core's wear comes
    /// from the backup, unless the history has an intact row that has observed the core for longer.
    [[nodiscard]] const std::vector<CoreWear>& stored_wear() const { return wear_->cores(); }

    /// Returns whether there was a session before this one, and it had another boot id.
    [[nodiscard]] bool rebooted() const { return rebooted_; }

    /// Returns the session before this one, if the history has one and can be read.
    [[nodiscard]] const std::optional<PreviousSession>& previous_session() const {
        return previous_;
    }

    [[nodiscard]] SessionId session_id() const { return session_id_; }

    /// Writes all the records or none. The first call makes the file and enters the session, even
    /// with no record. A corrupt file is moved aside for a new one, and the event that says so is
    /// both stored and returned. Throws StorageError, after which the method can be called again.
    std::optional<Event> write(std::span<const Record> records);

private:
    void read_previous_session();
    void recover_wear(std::span<const CoreWear> backup);
    void catch_corruption(const std::function<void()>& read);
    void open();
    void commit(std::span<const Record> records);
    void prune_history(Nanos time_limit);
    void replace_corrupt_file();
    [[nodiscard]] WallTime wall_start() const;

    std::filesystem::path path_;
    SessionInfo session_;
    Nanos first_clock_offset_;
    SessionId session_id_ = 1;
    bool rebooted_ = false;
    std::optional<PreviousSession> previous_;
    std::unique_ptr<WearBackupWriter> wear_;
    LatestRecords latest_;  ///< what a replacement file would begin with
    std::unique_ptr<IntegrityCheck> check_;
    std::optional<std::string> corruption_;  ///< corruption found in a file that is still in place
    std::optional<Event> moved_aside_;       ///< the event that the new file does not have yet
    /// This limits new files, so that a disk that corrupts every one is not filled with them.
    TokenBucket replacements_{3, std::chrono::hours{24}};
    std::optional<Database> database_;
    std::optional<SessionCursor> cursor_;
};

}  // namespace haof::history
