#include "history/wear_backup_writer.hpp"

#include <algorithm>

#include "posix/atomic_file.hpp"
#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline history {
namespace {

constexpr Nanos longest_interval = std::chrono::minutes{15};

bool same_quarantines(const std::vector<CoreWear>& a, const std::vector<CoreWear>& b) {
    return std::ranges::equal(a, b, {}, &CoreWear::quarantine_reason, &CoreWear::quarantine_reason);
}

}  // namespace

void WearBackupWriter::recover(std::vector<CoreWear> cores) {
    merge_later_wear(cores, backup_.cores);
    backup_.cores = std::move(cores);
    recovered_ = !backup_.cores.empty();
}

void WearBackupWriter::update(std::span<const Record> records) {
    const std::vector<CoreWear> before = backup_.cores;
    for (const Record& record : records) {
        if (const auto* wear = std::get_if<Wear>(&record.what)) {
            merge_later_wear(backup_.cores, wear->cores);
            unsaved_ = true;
        }
    }
    const Instant now = monotonic_now();
    first_ = first_.value_or(now);
    if (!same_quarantines(before, backup_.cores)) {
        due_ = now;
    }
    if (unsaved_ && now >= due_) {
        save();
        // Saves are frequent at first, so that a daemon that never lives long loses little each
        // time.
        due_ = unsaved_ ? now : now + std::min((now - *first_) / 4, longest_interval);
    }
}

void WearBackupWriter::save() noexcept {
    try {
        if (unsaved_) {
            // A killed daemon may have left temporary files behind.
            for (const auto& draft :
                 entries_of(path_.parent_path(), path_.filename().string() + ".draft")) {
                std::filesystem::remove(draft);
            }
            replace_file(path_, format_wear_backup(backup_));
            unsaved_ = false;
        }
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): it stays unsaved
    }
}

}  // namespace haof::history
