// Keeps the wear backup file up to date while a session runs. HistoryWriter shows it every batch of
// records before writing the batch to SQLite.
#pragma once

#include <span>

#include "history/wear_backup.hpp"

namespace haof::inline history {

/// Follows the wear in a session's records. It saves the backup at growing intervals of up to 15
/// minutes, at once when a quarantine changes, and when it is destroyed.
class WearBackupWriter {
public:
    WearBackupWriter(const std::filesystem::path& history, Source source)
        : path_(wear_backup_path(history)), backup_{source} {}
    WearBackupWriter(const WearBackupWriter&) = delete;
    WearBackupWriter& operator=(const WearBackupWriter&) = delete;
    ~WearBackupWriter() { save(); }

    /// Merges in wear from an earlier session. If a core has been observed equally long in two
    /// calls, the first call counts.
    void recover(std::vector<CoreWear> cores);
    [[nodiscard]] bool recovered() const { return recovered_; }

    /// Takes the wear from the records, and saves the backup if that is due. This never fails: a
    /// backup that cannot be written is tried again the next time.
    void update(std::span<const Record> records);

    [[nodiscard]] const std::vector<CoreWear>& cores() const { return backup_.cores; }

private:
    void save() noexcept;

    std::filesystem::path path_;
    WearBackup backup_;
    bool recovered_ = false;
    bool unsaved_ = false;
    std::optional<Instant> first_;
    Instant due_ = Instant::min();
};

}  // namespace haof::history
