#pragma once

// The history's table of each core's total wear. SQLite does not notice a changed value, so each
// row carries a checksum, and rows from before schema 3, which have none, must be plausible.

#include <span>
#include <vector>

#include "control/records.hpp"
#include "history/database.hpp"

namespace haof {

struct WearRows {
    std::vector<CoreWear> sound;  ///< in the order of their CPUs
    bool damaged = false;         ///< whether a row was left out as damaged
};

/// Never takes a core back to an earlier time.
void insert_wear(const Database& database, std::span<const CoreWear> cores);

/// Reads a table of any schema. Rows without a checksum are checked against `copy`, which holds
/// the cores of the checksummed wear copy.
WearRows read_wear_rows(const Database& database, std::span<const CoreWear> copy = {});

}  // namespace haof
