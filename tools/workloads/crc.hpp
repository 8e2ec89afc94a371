#pragma once

#include <cstdint>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// The CRC-32 of IEEE 802.3 and zlib, a byte at a time. `so_far` is that of the bytes before.
std::uint32_t crc32(ByteView bytes, std::uint32_t so_far = 0);

Computation prepare_crc();

}  // namespace haof::workloads
