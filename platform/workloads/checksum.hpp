// The checksum with which the built-in workloads condense their output, so that any wrong byte
// changes the result of the run.
#pragma once

#include <xxhash.h>

#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>

namespace haof::workloads {

/// Folds a workload's whole output into its one line of result. Pass the previous checksum as
/// `so_far` to go on from it.
template <class Container>
std::uint64_t checksum(const Container& values, std::uint64_t so_far = 0) {
    // Padding or another byte order would make equal values differ.
    static_assert(std::has_unique_object_representations_v<typename Container::value_type>);
    static_assert(std::endian::native == std::endian::little);
    const auto bytes = std::as_bytes(std::span{values});
    return XXH64(bytes.data(), bytes.size(), so_far);
}

}  // namespace haof::workloads
