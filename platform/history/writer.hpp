#pragma once

#include <optional>
#include <span>
#include <vector>

#include "history/reader.hpp"

namespace haof {

/// Adds one run to a history. It blocks on the disk: the daemon uses it through a Recorder.
class HistoryWriter {
public:
    /// Only reads, so a start that is refused later leaves no trace. Throws InputError for a
    /// history of another source or with a newer schema, and StorageError for a damaged one.
    HistoryWriter(std::filesystem::path path, RunInfo run);

    /// What earlier runs left, by CPU.
    [[nodiscard]] const std::vector<CoreWear>& stored_wear() const { return stored_wear_; }

    /// Whether there was a run before this one, and it had another boot id.
    [[nodiscard]] bool rebooted() const { return rebooted_; }

    /// Writes all the records or none. The first call makes the file and enters the run, even
    /// with no record. Throws StorageError, after which it can be called again.
    void write(std::span<const Record> records);

private:
    void commit(std::span<const Record> records);
    [[nodiscard]] WallTime wall_start() const;

    std::filesystem::path path_;
    RunInfo run_;
    Nanos first_clock_offset_;
    std::vector<CoreWear> stored_wear_;
    bool rebooted_ = false;
    std::optional<Database> database_;
    std::optional<RunId> run_id_;
};

}  // namespace haof
