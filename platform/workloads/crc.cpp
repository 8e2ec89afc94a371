#include "workloads/crc.hpp"

#include <fmt/format.h>

#include <array>

namespace haof::workloads {
namespace {

constexpr std::size_t input_bytes = 256 * 1024;
constexpr int crc_passes = 5;

constexpr auto remainders = [] {
    constexpr std::uint32_t reflected_polynomial = 0xedb88320;
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
        std::uint32_t remainder = byte;
        for (int bit = 0; bit < 8; ++bit) {
            remainder = (remainder >> 1) ^ (remainder & 1) * reflected_polynomial;
        }
        table[byte] = remainder;
    }
    return table;
}();

}  // namespace

std::uint32_t crc32(ByteView bytes, std::uint32_t so_far) {
    std::uint32_t remainder = ~so_far;
    for (const std::uint8_t byte : bytes) {
        remainder = (remainder >> 8) ^ remainders[(remainder ^ byte) & 0xff];
    }
    return ~remainder;
}

Computation prepare_crc() {
    Generator generator{1};
    return [input = random_bytes(generator, input_bytes)] {
        std::uint32_t crc = 0;
        for (int pass = 0; pass < crc_passes; ++pass) {
            crc = crc32(input, crc);
        }
        return fmt::format("bytes={} crc32={:08x}", crc_passes * input.size(), crc);
    };
}

}  // namespace haof::workloads
