#include "workloads/susan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "workloads/checksum.hpp"

namespace haof::workloads {
namespace {

constexpr int scene_width = 192;
constexpr int scene_height = 144;

/// Weights are fixed point, since floating point may round differently on another target.
constexpr int full_weight = 255;

/// Approximates full_weight * exp(-numerator / denominator), as (1 - x / n)^n with n = 2^14.
constexpr int decay(std::int64_t numerator, std::int64_t denominator) {
    constexpr std::int64_t one = 1 << 30;
    if (numerator > 8 * denominator) {
        return 0;
    }
    std::int64_t value = one - (one >> 14) * numerator / denominator;
    for (int squaring = 0; squaring < 14; ++squaring) {
        value = value * value / one;
    }
    return static_cast<int>((value * full_weight + one / 2) / one);
}

/// Tabulates exp(-(difference / threshold)^exponent) for each difference in brightness.
constexpr std::array<int, 256> likeness_table(int exponent) {
    std::array<int, 256> table{};
    for (int difference = 0; difference < 256; ++difference) {
        std::int64_t numerator = 1;
        std::int64_t denominator = 1;
        for (int i = 0; i < exponent; ++i) {
            numerator *= difference;
            denominator *= susan_threshold;
        }
        table[difference] = decay(numerator, denominator);
    }
    return table;
}

constexpr auto soft_likeness = likeness_table(2);
constexpr auto sharp_likeness = likeness_table(6);

/// Holds a position in a mask, relative to its centre.
struct Offset {
    int x = 0;
    int y = 0;
    int closeness = 0;
};

template <std::size_t size>
constexpr std::array<Offset, size> mask(int min_squared_distance, int max_squared_distance) {
    std::array<Offset, size> offsets{};
    std::size_t count = 0;
    for (int y = -susan_radius; y <= susan_radius; ++y) {
        for (int x = -susan_radius; x <= susan_radius; ++x) {
            const int squared = x * x + y * y;
            if (squared >= min_squared_distance && squared <= max_squared_distance) {
                offsets[count++] = {x, y, decay(squared, 2 * susan_sigma * susan_sigma)};
            }
        }
    }
    return offsets;
}

constexpr auto disc = mask<37>(0, 10);
constexpr auto square = mask<48>(1, 18);
constexpr auto adjacent = mask<8>(1, 2);
constexpr int disc_area = disc.size() * full_weight;

int brightness(const Image& image, Pixel centre, const Offset& offset = {}) {
    return image.samples[(centre.y + offset.y) * image.width + centre.x + offset.x];
}

template <class Visit>
void for_each_inner_pixel(const Image& image, Visit visit) {
    for (int y = susan_radius; y < image.height - susan_radius; ++y) {
        for (int x = susan_radius; x < image.width - susan_radius; ++x) {
            visit(Pixel{x, y});
        }
    }
}

int median_around(const Image& image, Pixel centre) {
    std::array<int, adjacent.size()> levels{};
    std::ranges::transform(adjacent, levels.begin(),
                           [&](const Offset& offset) { return brightness(image, centre, offset); });
    std::ranges::sort(levels);
    return (levels[3] + levels[4]) / 2;
}

int smoothed(const Image& image, Pixel centre) {
    const int own = brightness(image, centre);
    int total = 0;
    int weights = 0;
    for (const Offset& offset : square) {
        const int level = brightness(image, centre, offset);
        const int weight = offset.closeness * soft_likeness[std::abs(level - own)];
        total += weight * level;
        weights += weight;
    }
    return weights == 0 ? median_around(image, centre) : (total + weights / 2) / weights;
}

/// Holds the area and the first moments of the USAN (univalue segment assimilating nucleus), which
/// is the part of the disc that is like its centre.
struct Usan {
    int area = 0;
    int moment_x = 0;
    int moment_y = 0;
};

Usan usan_at(const Image& image, Pixel centre) {
    const int own = brightness(image, centre);
    Usan usan;
    for (const Offset& offset : disc) {
        const int likeness = sharp_likeness[std::abs(brightness(image, centre, offset) - own)];
        usan.area += likeness;
        usan.moment_x += likeness * offset.x;
        usan.moment_y += likeness * offset.y;
    }
    return usan;
}

int edge_response(const Usan& usan) {
    return std::max(0, disc_area * 3 / 4 - usan.area);
}

/// A thin line or a speck has a small area too, but its centre of gravity is within a pixel.
int corner_response(const Usan& usan) {
    const bool lopsided =
        usan.moment_x * usan.moment_x + usan.moment_y * usan.moment_y > usan.area * usan.area;
    return lopsided ? std::max(0, disc_area / 2 - usan.area) : 0;
}

/// Records how strongly each pixel looks like a feature.
class Responses {
public:
    template <class Response>
    Responses(const Image& image, Response response)
        : width_(image.width), values_(image.samples.size()) {
        for_each_inner_pixel(image, [&](Pixel pixel) {
            values_[pixel.y * width_ + pixel.x] = response(usan_at(image, pixel));
        });
    }

    /// Returns whether the pixel beats both neighbours in that direction. Of two equals, the first
    /// one wins.
    [[nodiscard]] bool peaks_along(Pixel pixel, const Offset& direction) const {
        const int here = pixel.y * width_ + pixel.x;
        const int step = std::abs(direction.y * width_ + direction.x);
        return values_[here] > values_[here - step] && values_[here] >= values_[here + step];
    }

private:
    int width_;
    std::vector<int> values_;
};

template <class Predicate>
std::vector<Pixel> pixels_where(const Image& image, Predicate holds) {
    std::vector<Pixel> pixels;
    for_each_inner_pixel(image, [&](Pixel pixel) {
        if (holds(pixel)) {
            pixels.push_back(pixel);
        }
    });
    return pixels;
}

}  // namespace

Image susan_smooth(const Image& image) {
    Image result = image;
    for_each_inner_pixel(image, [&](Pixel pixel) {
        result.samples[image.index(pixel.x, pixel.y)] =
            static_cast<std::uint8_t>(smoothed(image, pixel));
    });
    return result;
}

std::vector<Pixel> susan_edges(const Image& image) {
    const Responses responses{image, edge_response};
    return pixels_where(image, [&](Pixel pixel) {
        return responses.peaks_along(pixel, {.x = 1}) || responses.peaks_along(pixel, {.y = 1});
    });
}

std::vector<Pixel> susan_corners(const Image& image) {
    const Responses responses{image, corner_response};
    return pixels_where(image, [&](Pixel pixel) {
        return std::ranges::all_of(
            square, [&](const Offset& offset) { return responses.peaks_along(pixel, offset); });
    });
}

Computation prepare_susan() {
    Generator generator{6};
    return [scene = random_scene(generator, scene_width, scene_height, 1)] {
        const std::vector<Pixel> edges = susan_edges(scene);
        const std::vector<Pixel> corners = susan_corners(scene);
        const std::uint64_t sum =
            checksum(susan_smooth(scene).samples, checksum(edges, checksum(corners)));
        return fmt::format("edges={} corners={} checksum={:016x}", edges.size(), corners.size(),
                           sum);
    };
}

}  // namespace haof::workloads
