#include "history/writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "history/wear_table.hpp"
#include "posix/clock.hpp"

namespace haof::inline history {
namespace {

namespace chrono = std::chrono;
using namespace std::chrono_literals;

/// This is long enough to check a small history before anything is added to it.
constexpr Nanos integrity_check_timeout = 500ms;
constexpr Nanos least_pruning_time = 200ms;

void require_source(const std::filesystem::path& path, Source found, Source wanted) {
    constexpr std::array<std::string_view, 3> words{"a real board", "an emulated board",
                                                    "a simulated board"};
    if (found != wanted) {
        throw InputError{fmt::format(
            "{}: this is the history of {}, and the wear of {} must not be mixed with it; choose "
            "another --state-dir",
            printable(path.string()), words.at(static_cast<std::size_t>(found)),
            words.at(static_cast<std::size_t>(wanted)))};
    }
}

}  // namespace

HistoryWriter::HistoryWriter(std::filesystem::path path, SessionInfo session)
    : path_(std::move(path)),
      session_(std::move(session)),
      first_clock_offset_(wall_clock_offset()),
      wear_(std::make_unique<WearBackupWriter>(path_, session_.source)) {
    catch_corruption([this] { read_previous_session(); });
    const WearBackup backup = read_wear_backup(path_).value_or(WearBackup{session_.source});
    require_source(wear_backup_path(path_), backup.source, session_.source);
    wear_->recover(backup.cores);
    catch_corruption([&] { recover_wear(backup.cores); });
}

void HistoryWriter::catch_corruption(const std::function<void()>& read) {
    try {
        read();
    } catch (const CorruptHistory& error) {
        corruption_ = corruption_.value_or(error.what());
    } catch (const StorageError&) {  // NOLINT(bugprone-empty-catch): write() will meet it again
    }
}

void HistoryWriter::read_previous_session() {
    const std::optional<HistoryReader> earlier = HistoryReader::open_if_exists(path_);
    if (!earlier) {
        return;
    }
    PreviousSession& previous = previous_.emplace(PreviousSession{earlier->last_session()});
    require_source(path_, previous.session.info.source, session_.source);
    session_id_ = previous.session.id + 1;
    rebooted_ = previous.session.info.boot_id != session_.boot_id;
    earlier->events({.session = previous.session.id, .kind = "stop", .last = 1},
                    [&](const RecordStamp&, const Event&) { previous.has_stop_event = true; });
}

// Rows of wear are checked one by one, so the intact ones count even in a corrupt file.
void HistoryWriter::recover_wear(std::span<const CoreWear> backup) {
    if (!previous_ && !corruption_) {
        return;
    }
    const Database database = Database::for_reading(path_);
    if (!database.prepare("SELECT 1 FROM runs WHERE source = ?")
             .with(name_of(session_.source))
             .next()) {
        return;
    }
    WearRows rows = read_wear_rows(database, backup);
    wear_->recover(std::move(rows.valid));
    if (rows.has_corrupt_row) {
        throw CorruptHistory{printable(path_.string()) + ": a core's wear in it is damaged"};
    }
}

std::optional<Event> HistoryWriter::write(std::span<const Record> records) {
    const Instant began = monotonic_now();
    wear_->update(records);
    for (bool written = false; !written;) {
        try {
            if (corruption_) {
                replace_corrupt_file();
            }
            commit(records);
            written = true;
        } catch (const CorruptHistory& error) {
            corruption_ = error.what();
        } catch (...) {
            // Closing rolls back, and a new connection forgets whatever state the fault left.
            database_.reset();
            throw;
        }
    }
    latest_.add(records);
    prune_history(least_pruning_time + 2 * (monotonic_now() - began));
    return std::exchange(moved_aside_, std::nullopt);
}

void HistoryWriter::open() {
    if (!cursor_) {
        // The file may have been unreadable until now, so its source is checked again.
        if (const std::optional<HistoryReader> earlier = HistoryReader::open_if_exists(path_)) {
            require_source(path_, earlier->last_session().info.source, session_.source);
        }
    }
    database_ = Database::for_writing(path_);
    if (!check_) {
        check_ = std::make_unique<IntegrityCheck>(path_);
    }
}

void HistoryWriter::commit(std::span<const Record> records) {
    // Writing on to a file that was deleted or renamed would go unnoticed for ever.
    if (std::error_code error; !std::filesystem::exists(path_, error) && !error) {
        database_.reset();
        cursor_.reset();
    }
    if (!database_) {
        open();
    }
    if (const auto corruption = check_->corruption(cursor_ ? Nanos{} : integrity_check_timeout)) {
        throw CorruptHistory{*corruption};
    }
    for (const Record& record : records) {
        if (const auto* settings = std::get_if<SessionSettings>(&record.what)) {
            session_.max_history_bytes = settings->max_history_bytes;
        }
    }
    Retention{*database_, path_, session_.max_history_bytes}.limit_log();
    database_->execute("BEGIN IMMEDIATE");
    upgrade_schema(*database_, path_);
    SessionCursor cursor = cursor_ ? *cursor_ : insert_session(*database_, session_, session_id_);
    if (!cursor_) {
        std::vector<Record> opening = latest_.records();
        if (moved_aside_) {
            opening.push_back(
                {records.empty() ? session_.start : records.front().at, *moved_aside_});
        }
        insert_records(*database_, cursor, session_.start, wall_start(), opening);
    }
    insert_records(*database_, cursor, session_.start, wall_start(), records);
    if (!cursor_) {
        insert_wear(*database_, wear_->cores());
    }
    database_->execute("COMMIT");
    cursor_ = std::move(cursor);
}

// The records are safe by now, so a failure here must not have them written again.
void HistoryWriter::prune_history(Nanos time_limit) {
    try {
        Retention{*database_, path_, session_.max_history_bytes}.prune(time_limit);
    } catch (const CorruptHistory& error) {
        corruption_ = error.what();
    } catch (const StorageError&) {
        database_.reset();
    }
}

void HistoryWriter::replace_corrupt_file() {
    check_.reset();
    if (database_) {
        database_->keep_log();
        database_.reset();
    }
    TokenBucket allowance = replacements_;
    if (!allowance.take(monotonic_now())) {
        throw StorageError{*corruption_};
    }
    const std::filesystem::path aside = move_aside(path_);
    replacements_ = allowance;
    moved_aside_ =
        Event{Severity::error, "history_damaged",
              fmt::format("{}; it is kept as {}, and a new history goes on {}", *corruption_,
                          printable(aside.filename().string()),
                          wear_->recovered() ? "from the same wear" : "without the earlier wear")};
    corruption_.reset();
    cursor_.reset();
}

// A board often learns the time only after the daemon has started, and labels should follow.
WallTime HistoryWriter::wall_start() const {
    const chrono::seconds jump =
        session_.source == Source::simulated
            ? chrono::seconds{0}
            : chrono::round<chrono::seconds>(wall_clock_offset() - first_clock_offset_);
    return start_of(session_) + jump;
}

}  // namespace haof::history
