// The format of the wear backup. Wear is the one thing in the history that cannot be measured
// again, so it is also kept in a small text file that shares no code, and no page, with SQLite.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "control/records.hpp"
#include "history/session.hpp"

namespace haof::inline history {

struct WearBackup {
    Source source = Source::board;
    std::vector<CoreWear> cores;
};

/// Returns the path of a history's backup: `history.db` has `history.wear` beside it.
std::filesystem::path wear_backup_path(std::filesystem::path history);

std::string format_wear_backup(const WearBackup& backup);

/// Returns std::nullopt unless the text is complete and its checksum matches.
std::optional<WearBackup> parse_wear_backup(std::string_view text);

/// Reads the backup beside a history, and leaves out the cores whose wear is out of range. Returns
/// std::nullopt if the file cannot be read or parsed.
std::optional<WearBackup> read_wear_backup(const std::filesystem::path& history);

/// Returns the checksum of the core's line in a backup. The core's row in the history carries this
/// checksum.
std::int64_t wear_checksum(const CoreWear& core);

/// Returns whether any value is negative, is not a number, or is beyond what even a simulation can
/// reach.
bool is_out_of_range(const CoreWear& core);

/// Takes into `cores`, which is sorted by CPU, each core of `other` that is new or has been
/// observed for at least as long.
void merge_later_wear(std::vector<CoreWear>& cores, const std::vector<CoreWear>& other);

}  // namespace haof::history
