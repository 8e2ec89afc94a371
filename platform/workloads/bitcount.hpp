// The built-in workload `bitcount`, which counts the set bits of many words by seven methods.
#pragma once

#include <cstdint>
#include <span>

#include "workloads/workloads.hpp"

namespace haof::workloads {

using BitCounter = int (*)(std::uint32_t word);

/// Returns seven functions that each count the set bits of a word.
std::span<const BitCounter> bit_counters();

Computation prepare_bitcount();

}  // namespace haof::workloads
