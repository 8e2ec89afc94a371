#include "workloads/sha.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace haof::workloads {
namespace {

constexpr std::size_t message_bytes = 256 * 1024;
constexpr int sha_passes = 2;

std::array<std::uint32_t, 80> schedule_for(const std::array<std::uint8_t, 64>& block) {
    std::array<std::uint32_t, 80> words{};
    for (std::size_t i = 0; i < block.size(); ++i) {
        words[i / 4] = words[i / 4] << 8 | block[i];
    }
    for (std::size_t t = 16; t < words.size(); ++t) {
        words[t] = std::rotl(words[t - 3] ^ words[t - 8] ^ words[t - 14] ^ words[t - 16], 1);
    }
    return words;
}

/// Returns the sum of the standard's f and K for step `t`.
std::uint32_t mix(std::size_t t, std::uint32_t b, std::uint32_t c, std::uint32_t d) {
    switch (t / 20) {
        case 0:
            return ((b & c) | (~b & d)) + 0x5a827999;
        case 1:
            return (b ^ c ^ d) + 0x6ed9eba1;
        case 2:
            return ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
        default:
            return (b ^ c ^ d) + 0xca62c1d6;
    }
}

}  // namespace

void Sha1::compress() {
    const auto words = schedule_for(block_);
    auto [a, b, c, d, e] = state_;
    for (std::size_t t = 0; t < words.size(); ++t) {
        const std::uint32_t next = std::rotl(a, 5) + mix(t, b, c, d) + e + words[t];
        e = d;
        d = c;
        c = std::rotl(b, 30);
        b = a;
        a = next;
    }
    state_ = {state_[0] + a, state_[1] + b, state_[2] + c, state_[3] + d, state_[4] + e};
}

void Sha1::add(ByteView bytes) {
    while (!bytes.empty()) {
        const std::size_t filled = length_bytes_ % block_.size();
        const std::size_t count = std::min(bytes.size(), block_.size() - filled);
        std::ranges::copy(bytes.first(count), &block_[filled]);
        bytes = bytes.subspan(count);
        length_bytes_ += count;
        if (filled + count == block_.size()) {
            compress();
        }
    }
}

std::string Sha1::digest() const {
    Bytes padding{0x80};
    while ((length_bytes_ + padding.size() + 8) % block_.size() != 0) {
        padding.push_back(0);
    }
    for (int shift = 56; shift >= 0; shift -= 8) {
        padding.push_back(static_cast<std::uint8_t>(length_bytes_ * 8 >> shift));
    }
    Sha1 padded = *this;
    padded.add(padding);
    return fmt::format("{:08x}", fmt::join(padded.state_, ""));
}

Computation prepare_sha() {
    Generator generator{10};
    return [input = random_bytes(generator, message_bytes)] {
        Sha1 sha;
        for (int pass = 0; pass < sha_passes; ++pass) {
            sha.add(input);
        }
        return fmt::format("bytes={} sha1={}", sha_passes * input.size(), sha.digest());
    };
}

}  // namespace haof::workloads
