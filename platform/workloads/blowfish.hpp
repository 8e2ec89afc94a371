// The built-in workload `blowfish`, which encrypts 128 KiB and decrypts it again.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Implements Schneier's cipher, as a load for the processor only: its 64-bit block is too small to
/// protect data.
class Blowfish {
public:
    /// Holds the P array, then the four S boxes.
    using Boxes = std::array<std::uint32_t, 18 + 4 * 256>;

    /// Returns the boxes before keying. They are the digits of pi, which take milliseconds to
    /// compute.
    static Boxes initial_boxes();

    /// `key` is 1 to 56 bytes.
    Blowfish(const Boxes& initial, ByteView key);

    [[nodiscard]] std::uint64_t encrypt_block(std::uint64_t block) const;

    /// These two work in place, in 64-bit cipher feedback mode.
    void encrypt(std::span<std::uint8_t> bytes, std::uint64_t initial_vector) const;
    void decrypt(std::span<std::uint8_t> bytes, std::uint64_t initial_vector) const;

private:
    [[nodiscard]] std::uint32_t feistel(std::uint32_t half) const;

    Boxes boxes_;
};

Computation prepare_blowfish();

}  // namespace haof::workloads
