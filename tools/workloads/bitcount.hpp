#pragma once

#include <cstdint>
#include <span>

#include "workloads/workloads.hpp"

namespace haof::workloads {

using BitCounter = int (*)(std::uint32_t word);

/// Seven ways to count the bits that are set in a word.
std::span<const BitCounter> bit_counters();

Computation prepare_bitcount();

}  // namespace haof::workloads
