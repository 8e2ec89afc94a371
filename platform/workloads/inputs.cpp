#include "workloads/inputs.hpp"

#include <algorithm>

namespace haof::workloads {
namespace {

constexpr int noise_levels = 8;

void paint_rectangle(Generator& generator, Image& image) {
    const int left = generator.below(image.width);
    const int top = generator.below(image.height);
    const int right = std::min(image.width, left + 8 + generator.below(image.width / 3));
    const int bottom = std::min(image.height, top + 8 + generator.below(image.height / 3));
    for (int channel = 0; channel < image.channels; ++channel) {
        const auto level = static_cast<std::uint8_t>(generator.below(256 - noise_levels));
        for (int y = top; y < bottom; ++y) {
            for (int x = left; x < right; ++x) {
                image.samples[image.index(x, y) + channel] = level;
            }
        }
    }
}

}  // namespace

Bytes random_bytes(Generator& generator, std::size_t count) {
    Bytes bytes(count);
    std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(generator.next()); });
    return bytes;
}

std::string random_word(Generator& generator) {
    std::string word(3 + generator.below(10), ' ');
    std::ranges::generate(word, [&] { return static_cast<char>('a' + generator.below(26)); });
    return word;
}

Image random_scene(Generator& generator, int width, int height, int channels) {
    Image image{.width = width, .height = height, .channels = channels};
    for (int rectangle = 0; rectangle < 60; ++rectangle) {
        paint_rectangle(generator, image);
    }
    for (std::uint8_t& sample : image.samples) {
        sample = static_cast<std::uint8_t>(sample + generator.below(noise_levels));
    }
    return image;
}

}  // namespace haof::workloads
