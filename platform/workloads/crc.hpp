// The built-in workload `crc`, which computes a CRC-32 over 1.25 MiB.
#pragma once

#include <cstdint>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Computes the CRC-32 of IEEE 802.3 and zlib, a byte at a time. `so_far` is the CRC of the
/// preceding bytes.
std::uint32_t crc32(ByteView bytes, std::uint32_t so_far = 0);

Computation prepare_crc();

}  // namespace haof::workloads
