// Estimates how much publishing the tasks' results writes to storage. Each job replaces its
// `output`, and a board's eMMC or SD card survives only so many writes.
#pragma once

#include <cstdint>
#include <vector>

#include "board/linux/preconditions.hpp"

namespace haof::inline board {

/// Estimates the writes on a journalling file system such as ext4: whole blocks of data for each
/// job, and the metadata of each commit. The flash's own write amplification comes on top.
double bytes_written_per_year(Nanos period, std::uintmax_t result_bytes,
                              std::uintmax_t block_bytes);

/// Returns a warning for each task whose `output` would write a gigabyte a year or more to local
/// storage. A result is taken to be as large as the file is now, and at least a block.
std::vector<Finding> examine_flash_wear(const Config& config);

}  // namespace haof::board
