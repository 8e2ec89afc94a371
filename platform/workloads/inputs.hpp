// Generates the inputs of the built-in workloads: bytes, words and images. They are the same on
// every machine, so a workload needs no input file and its result is known.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "math/rng.hpp"

namespace haof::workloads {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// Draws from the low 32 bits of an Rng, on which the workloads' known results depend. Draw at most
/// once in a call's arguments, whose order of evaluation differs between targets.
class Generator {
public:
    explicit Generator(std::uint64_t seed) : rng_(seed) {}

    std::uint32_t next() { return static_cast<std::uint32_t>(rng_()); }
    int below(int limit) { return static_cast<int>(next() % limit); }

private:
    Rng rng_;
};

/// Holds an image row by row from the top. A pixel is `channels` adjacent samples: 1 for grey, 3
/// for RGB.
struct Image {
    int width = 0;
    int height = 0;
    int channels = 1;
    Bytes samples = Bytes(static_cast<std::size_t>(width) * height * channels);

    [[nodiscard]] std::size_t index(int x, int y) const {
        return (static_cast<std::size_t>(y) * width + x) * channels;
    }
};

Bytes random_bytes(Generator& generator, std::size_t count);

/// Returns 3 to 12 lower-case letters.
std::string random_word(Generator& generator);

/// Draws overlapping rectangles under a little noise, which gives flat areas, edges and corners.
Image random_scene(Generator& generator, int width, int height, int channels);

}  // namespace haof::workloads
