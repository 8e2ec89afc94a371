#pragma once

// Wear is the one thing in the history that cannot be measured again, so it is also kept in a
// small text file that shares no code, and no page, with SQLite.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "control/records.hpp"
#include "history/run.hpp"

namespace haof {

struct WearCopy {
    Source source = Source::board;
    std::vector<CoreWear> cores;
};

/// `history.db` has `history.wear` beside it.
std::filesystem::path wear_copy_path(std::filesystem::path history);

std::string format_wear_copy(const WearCopy& copy);

/// Nothing unless it is whole and its checksum holds.
std::optional<WearCopy> parse_wear_copy(std::string_view text);

/// Gives nothing also where the file cannot be read, and leaves out cores whose wear is absurd.
std::optional<WearCopy> read_wear_copy(const std::filesystem::path& history);

/// Gives the checksum of the core's line in a copy, which the core's row in the history carries.
std::int64_t wear_checksum(const CoreWear& core);

/// Whether a value is negative, is not a number, or is beyond what even a simulation can reach.
bool is_absurd(const CoreWear& core);

/// Takes each core from `other` that it has observed for at least as long.
void take_later_wear(std::vector<CoreWear>& cores, const std::vector<CoreWear>& other);

}  // namespace haof
