#include "workloads/bitcount.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "workloads/inputs.hpp"

namespace haof::workloads {
namespace {

constexpr int integer_count = 32 * 1024;
constexpr int counting_passes = 8;

constexpr int by_shifting(std::uint32_t word) {
    int count = 0;
    for (; word != 0; word >>= 1) {
        count += static_cast<int>(word & 1);
    }
    return count;
}

constexpr auto bits_in_byte = [] {
    std::array<std::uint8_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
        table[byte] = static_cast<std::uint8_t>(by_shifting(byte));
    }
    return table;
}();

int by_clearing_lowest(std::uint32_t word) {
    int count = 0;
    for (; word != 0; word &= word - 1) {
        ++count;
    }
    return count;
}

int by_parallel_sums(std::uint32_t word) {
    word = (word & 0x55555555) + (word >> 1 & 0x55555555);
    word = (word & 0x33333333) + (word >> 2 & 0x33333333);
    word = (word + (word >> 4)) & 0x0f0f0f0f;
    word += word >> 8;
    return static_cast<int>((word + (word >> 16)) & 0x3f);
}

/// Sums in groups of six bits, which the remainder by 63 then adds up (HAKMEM item 169).
int by_remainder(std::uint32_t word) {
    const std::uint32_t triples = word - (word >> 1 & 033333333333) - (word >> 2 & 011111111111);
    return static_cast<int>(((triples + (triples >> 3)) & 030707070707) % 63);
}

template <int bits>
int by_table(std::uint32_t word) {
    int count = 0;
    for (int shift = 0; shift < 32; shift += bits) {
        count += bits_in_byte[word >> shift & ((1U << bits) - 1)];
    }
    return count;
}

int by_recursion(std::uint32_t word) {
    return word == 0 ? 0 : bits_in_byte[word & 0xf] + by_recursion(word >> 4);
}

constexpr std::array<BitCounter, 7> counters{
    by_shifting, by_clearing_lowest, by_parallel_sums, by_remainder,
    by_table<4>, by_table<8>,        by_recursion,
};

}  // namespace

std::span<const BitCounter> bit_counters() {
    return counters;
}

Computation prepare_bitcount() {
    Generator generator{9};
    std::vector<std::uint32_t> words(integer_count);
    std::ranges::generate(words, [&] { return generator.next(); });

    return [words = std::move(words)] {
        std::array<int, counters.size()> totals{};
        for (std::size_t way = 0; way < counters.size(); ++way) {
            // Odd multipliers give each pass other words, without the memory to hold them.
            for (std::uint32_t multiplier = 1; multiplier < 2 * counting_passes; multiplier += 2) {
                for (const std::uint32_t word : words) {
                    totals[way] += counters[way](word * multiplier);
                }
            }
        }
        return fmt::format("bits={}", fmt::join(totals, ","));
    };
}

}  // namespace haof::workloads
