#include "workloads/blowfish.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "workloads/checksum.hpp"
#include "workloads/pi.hpp"

namespace haof::workloads {
namespace {

constexpr std::size_t plaintext_bytes = 128 * 1024;
constexpr int rounds = 16;
constexpr std::size_t p_size = rounds + 2;

enum class Direction { encrypt, decrypt };

void feed_back(const Blowfish& cipher, std::span<std::uint8_t> bytes, std::uint64_t feedback,
               Direction direction) {
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (i % 8 == 0) {
            feedback = cipher.encrypt_block(feedback);
        }
        // The key stream leaves at the top as the ciphertext enters at the bottom.
        const std::uint8_t given = bytes[i];
        bytes[i] = static_cast<std::uint8_t>(given ^ (feedback >> 56));
        feedback = feedback << 8 | (direction == Direction::encrypt ? bytes[i] : given);
    }
}

}  // namespace

Blowfish::Boxes Blowfish::initial_boxes() {
    Boxes boxes{};
    std::ranges::copy(pi_fraction(boxes.size()), boxes.begin());
    return boxes;
}

Blowfish::Blowfish(const Boxes& initial, ByteView key) : boxes_(initial) {
    for (std::size_t i = 0; i < 4 * p_size; ++i) {
        boxes_[i / 4] ^= std::uint32_t{key[i % key.size()]} << (24 - 8 * (i % 4));
    }
    std::uint64_t block = 0;
    for (std::size_t i = 0; i < boxes_.size(); i += 2) {
        block = encrypt_block(block);
        boxes_[i] = static_cast<std::uint32_t>(block >> 32);
        boxes_[i + 1] = static_cast<std::uint32_t>(block);
    }
}

std::uint32_t Blowfish::feistel(std::uint32_t half) const {
    const auto s = [&](std::size_t box) {
        return boxes_[p_size + 256 * box + (half >> (24 - 8 * box) & 0xff)];
    };
    return ((s(0) + s(1)) ^ s(2)) + s(3);
}

std::uint64_t Blowfish::encrypt_block(std::uint64_t block) const {
    auto left = static_cast<std::uint32_t>(block >> 32);
    auto right = static_cast<std::uint32_t>(block);
    for (int round = 0; round < rounds; ++round) {
        left ^= boxes_[round];
        right ^= feistel(left);
        std::swap(left, right);
    }
    return std::uint64_t{right ^ boxes_[rounds + 1]} << 32 | (left ^ boxes_[rounds]);
}

void Blowfish::encrypt(std::span<std::uint8_t> bytes, std::uint64_t initial_vector) const {
    feed_back(*this, bytes, initial_vector, Direction::encrypt);
}

void Blowfish::decrypt(std::span<std::uint8_t> bytes, std::uint64_t initial_vector) const {
    feed_back(*this, bytes, initial_vector, Direction::decrypt);
}

Computation prepare_blowfish() {
    Generator generator{7};
    const Bytes key = random_bytes(generator, 16);
    const std::uint64_t initial_vector = generator.next();

    return
        [=, boxes = Blowfish::initial_boxes(), input = random_bytes(generator, plaintext_bytes)] {
            const Blowfish cipher{boxes, key};
            Bytes bytes = input;
            cipher.encrypt(bytes, initial_vector);
            const std::uint64_t encrypted = checksum(bytes);
            cipher.decrypt(bytes, initial_vector);
            return fmt::format("encrypted={:016x} decrypted={:016x}", encrypted, checksum(bytes));
        };
}

}  // namespace haof::workloads
