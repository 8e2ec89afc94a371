#include "workloads/qsort.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "workloads/checksum.hpp"
#include "workloads/inputs.hpp"

namespace haof::workloads {
namespace {

constexpr int word_count = 10'000;
constexpr int point_count = 30'000;

using Word = std::array<char, 16>;
using Point = std::array<std::int16_t, 3>;

Word padded_word(Generator& generator) {
    Word word{};
    random_word(generator).copy(word.data(), word.size() - 1);
    return word;
}

Point random_point(Generator& generator) {
    Point point{};
    std::ranges::generate(point,
                          [&] { return static_cast<std::int16_t>(generator.below(10'000)); });
    return point;
}

int squared_distance(const Point& point) {
    return point[0] * point[0] + point[1] * point[1] + point[2] * point[2];
}

template <class Item, class Before>
std::uint64_t sorted_checksum(std::vector<Item> items, Before before) {
    quicksort(std::span{items}, before);
    return checksum(items);
}

}  // namespace

Computation prepare_qsort() {
    Generator generator{4};
    std::vector<Word> words(word_count);
    std::ranges::generate(words, [&] { return padded_word(generator); });
    std::vector<Point> points(point_count);
    std::ranges::generate(points, [&] { return random_point(generator); });

    return [words = std::move(words), points = std::move(points)] {
        const auto descending = [](const Word& a, const Word& b) {
            return std::strcmp(a.data(), b.data()) > 0;
        };
        const auto nearer = [](const Point& a, const Point& b) {
            return squared_distance(a) < squared_distance(b);
        };
        return fmt::format("words={:016x} points={:016x}", sorted_checksum(words, descending),
                           sorted_checksum(points, nearer));
    };
}

}  // namespace haof::workloads
