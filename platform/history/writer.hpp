#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "control/allowance.hpp"
#include "history/damage.hpp"
#include "history/inserter.hpp"
#include "history/latest_records.hpp"
#include "history/reader.hpp"
#include "history/wear_keeper.hpp"

namespace haof {

struct PreviousRun {
    StoredRun run;
    bool has_stop_event = false;
};

/// Adds one run to a history, and keeps that history sound and within its size. It blocks on the
/// disk: the daemon uses it through a Recorder.
class HistoryWriter {
public:
    /// Only reads, so a start that is refused later leaves no trace. Throws InputError for a
    /// history of another source or with a newer schema.
    HistoryWriter(std::filesystem::path path, RunInfo run);

    /// What earlier runs left, by CPU. It comes from the copy, unless the history has a sound row
    /// that has observed the core for longer.
    [[nodiscard]] const std::vector<CoreWear>& stored_wear() const { return wear_->cores(); }

    /// Whether there was a run before this one, and it had another boot id.
    [[nodiscard]] bool rebooted() const { return rebooted_; }

    /// The run before this one, where the history has one and can be read.
    [[nodiscard]] const std::optional<PreviousRun>& previous_run() const { return previous_; }

    [[nodiscard]] RunId run_id() const { return run_id_; }

    /// Writes all the records or none. The first call makes the file and enters the run, even
    /// with no record. A damaged file is moved aside for a new one, and the event that says so is
    /// returned too. Throws StorageError, after which it can be called again.
    std::optional<Event> write(std::span<const Record> records);

private:
    void read_previous_run();
    void recover_wear(std::span<const CoreWear> copy);
    void note_damage(const std::function<void()>& read);
    void open();
    void commit(std::span<const Record> records);
    void tidy(Nanos patience);
    void start_afresh();
    [[nodiscard]] WallTime wall_start() const;

    std::filesystem::path path_;
    RunInfo run_;
    Nanos first_clock_offset_;
    RunId run_id_ = 1;
    bool rebooted_ = false;
    std::optional<PreviousRun> previous_;
    std::unique_ptr<WearKeeper> wear_;
    LatestRecords latest_;  ///< that a new file would begin with
    std::unique_ptr<IntegrityCheck> check_;
    std::optional<std::string> damage_;  ///< found, and the file is still in place
    std::optional<Event> moved_aside_;   ///< and that is not yet in the new file
    /// A disk that spoils every new file must not be filled with them.
    Allowance fresh_starts_{3, std::chrono::hours{24}};
    std::optional<Database> database_;
    std::optional<RunCursor> state_;
};

}  // namespace haof
