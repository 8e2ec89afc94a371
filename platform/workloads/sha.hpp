// The built-in workload `sha`, which computes a SHA-1 digest of 512 KiB.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Implements SHA-1 as in FIPS 180-4, as a load for the processor only: it no longer resists
/// collisions.
class Sha1 {
public:
    void add(ByteView bytes);

    /// Returns the digest of all bytes that were added, in hexadecimal.
    [[nodiscard]] std::string digest() const;

private:
    void compress();

    std::array<std::uint32_t, 5> state_{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};
    std::array<std::uint8_t, 64> block_{};
    std::uint64_t length_bytes_ = 0;
};

Computation prepare_sha();

}  // namespace haof::workloads
