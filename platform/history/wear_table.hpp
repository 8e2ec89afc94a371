// Writes and reads the history's table of each core's total wear. SQLite does not notice a changed
// value, so each row carries a checksum, and rows from before schema 3, which have none, must be
// plausible.
#pragma once

#include <span>
#include <vector>

#include "control/records.hpp"
#include "history/database.hpp"

namespace haof::inline history {

struct WearRows {
    std::vector<CoreWear> valid;   ///< the intact rows, in the order of their CPUs
    bool has_corrupt_row = false;  ///< whether a row was left out as corrupt
};

/// Replaces each core's row, unless the stored row has observed the core for longer.
void insert_wear(const Database& database, std::span<const CoreWear> cores);

/// Reads a table of any schema. Rows without a checksum are checked against `backup`, which holds
/// the cores of the checksummed wear backup.
WearRows read_wear_rows(const Database& database, std::span<const CoreWear> backup = {});

}  // namespace haof::history
