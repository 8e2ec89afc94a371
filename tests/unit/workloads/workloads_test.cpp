// Tests each built-in workload against its pinned result, and its algorithm against test vectors or
// an independent method.
#include "workloads/workloads.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <cmath>
#include <map>
#include <stdexcept>

#include "workloads/bitcount.hpp"
#include "workloads/blowfish.hpp"
#include "workloads/crc.hpp"
#include "workloads/dijkstra.hpp"
#include "workloads/jpeg.hpp"
#include "workloads/patricia.hpp"
#include "workloads/qsort.hpp"
#include "workloads/sha.hpp"
#include "workloads/stringsearch.hpp"
#include "workloads/susan.hpp"

using namespace haof;
using namespace haof::workloads;

namespace {

Bytes bytes_of(std::string_view text) {
    return {text.begin(), text.end()};
}

Bytes from_hex(const std::string& digits) {
    Bytes bytes;
    for (std::size_t i = 0; i < digits.size(); i += 2) {
        bytes.push_back(static_cast<std::uint8_t>(std::stoi(digits.substr(i, 2), nullptr, 16)));
    }
    return bytes;
}

std::string sha1_of(std::string_view text, int repeats = 1) {
    Sha1 sha;
    for (int i = 0; i < repeats; ++i) {
        sha.add(bytes_of(text));
    }
    return sha.digest();
}

/// Computes the distances by Bellman and Ford's method.
std::vector<int> distances_by_relaxing(const Graph& graph, int source) {
    std::vector<int> distances(graph.nodes, Route::unreachable);
    distances[source] = 0;
    for (int round = 0; round < graph.nodes; ++round) {
        for (int edge = 0; edge < graph.nodes * graph.nodes; ++edge) {
            const int before = distances[edge / graph.nodes];
            int& after = distances[edge % graph.nodes];
            if (graph.lengths[edge] != 0 && before != Route::unreachable) {
                after = std::min(after, before + graph.lengths[edge]);
            }
        }
    }
    return distances;
}

std::string random_letters(Generator& generator, int count) {
    std::string text(count, ' ');
    std::ranges::generate(text, [&] { return "abAB"[generator.below(4)]; });
    return text;
}

std::string lower_case(std::string text) {
    std::ranges::transform(text, text.begin(),
                           [](char letter) { return static_cast<char>(std::tolower(letter)); });
    return text;
}

double peak_signal_to_noise_db(const Image& a, const Image& b) {
    double squares = 0;
    for (std::size_t i = 0; i < a.samples.size(); ++i) {
        squares += std::pow(a.samples[i] - b.samples[i], 2);
    }
    return 10 * std::log10(255.0 * 255 * static_cast<double>(a.samples.size()) / squares);
}

/// Applies Smith and Brady's filter as printed, in floating point.
double smoothed_exactly(const Image& image, int x, int y) {
    double total = 0;
    double weights = 0;
    for (int dy = -susan_radius; dy <= susan_radius; ++dy) {
        for (int dx = -susan_radius; dx <= susan_radius; ++dx) {
            const double level = image.samples[image.index(x + dx, y + dy)];
            const double unlike = (level - image.samples[image.index(x, y)]) / susan_threshold;
            const double far = (dx * dx + dy * dy) / (2.0 * susan_sigma * susan_sigma);
            const double weight = dx == 0 && dy == 0 ? 0 : std::exp(-far - unlike * unlike);
            total += weight * level;
            weights += weight;
        }
    }
    return total / weights;
}

}  // namespace

TEST_CASE("every workload gives its pinned result, on every run") {
    // zlib and OpenSSL give the same CRC and SHA-1 for these inputs.
    const std::map<std::string_view, std::string> pinned{
        {"crc", "bytes=1310720 crc32=09b9c5aa"},
        {"dijkstra", "sources=100 longest=23 checksum=d797346cde19174f"},
        {"jpeg", "bytes=9516 file=31a1ad6caf0bafb0 pixels=d5ead003952fc785"},
        {"qsort", "words=fa754a1c8954ad75 points=7fd746cec135dbda"},
        {"stringsearch", "words=57 matches=118 checksum=6bf976b274dc1297"},
        {"susan", "edges=1989 corners=102 checksum=41f653a99dea0321"},
        {"blowfish", "encrypted=b252c2dffc59e9d3 decrypted=dbf4e48b0983de13"},
        {"patricia", "packets=10000 addresses=7441 checksum=220e5c84a08077f1"},
        {"bitcount", "bits=4195756,4195756,4195756,4195756,4195756,4195756,4195756"},
        {"sha", "bytes=524288 sha1=970847f7f92e97ed9108a5e2127d8ae33b68b955"},
    };
    REQUIRE(all_workloads().size() == pinned.size());
    for (const Workload& workload : all_workloads()) {
        CAPTURE(workload.name);
        CHECK(find_workload(workload.name) == &workload);
        const Computation compute = workload.prepare();
        CHECK(compute() == pinned.at(workload.name));
        CHECK(compute() == pinned.at(workload.name));
    }
    CHECK(find_workload("fft") == nullptr);
}

TEST_CASE("crc gives the standard check value, whole or in pieces") {
    CHECK(crc32(bytes_of("123456789")) == 0xcbf43926);
    CHECK(crc32(bytes_of("6789"), crc32(bytes_of("12345"))) == 0xcbf43926);
    CHECK(crc32({}) == 0);
}

TEST_CASE("sha gives the digests of FIPS 180") {
    CHECK(sha1_of("") == "da39a3ee5e6b4b0d3255bfef95601890afd80709");
    CHECK(sha1_of("abc") == "a9993e364706816aba3e25717850c26c9cd0d89d");
    CHECK(sha1_of("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
          "84983e441c3bd26ebaae4aa1f95129e5e54670f1");
    CHECK(sha1_of(std::string(1000, 'a'), 1000) == "34aa973cd4c4daa4f61eeb2bdbad27316534016f");
}

TEST_CASE("blowfish gives Eric Young's test vectors") {
    const auto boxes = Blowfish::initial_boxes();
    CHECK(boxes.front() == 0x243f6a88);
    CHECK(boxes.back() == 0x3ac372e6);
    CHECK(Blowfish{boxes, Bytes(8, 0)}.encrypt_block(0) == 0x4ef997456198dd78);
    CHECK(Blowfish{boxes, Bytes(8, 0xff)}.encrypt_block(~std::uint64_t{0}) == 0x51866fd5b85ecb8a);

    const Blowfish cipher{boxes, from_hex("0123456789abcdeff0e1d2c3b4a59687")};
    const Bytes plain = bytes_of({"7654321 Now is the time for \0", 29});
    Bytes bytes = plain;
    cipher.encrypt(bytes, 0xfedcba9876543210);
    CHECK(bytes == from_hex("e73214a2822139caf26ecf6d2eb9e76e3da3de04d1517200519d57a6c3"));
    cipher.decrypt(bytes, 0xfedcba9876543210);
    CHECK(bytes == plain);
}

TEST_CASE("bitcount's seven ways agree with std::popcount") {
    Generator generator{1};
    std::vector<std::uint32_t> words{0, 1, 0x80000000, 0xffffffff};
    std::generate_n(std::back_inserter(words), 2000, [&] { return generator.next(); });
    REQUIRE(bit_counters().size() == 7);
    for (const BitCounter count : bit_counters()) {
        CHECK(std::ranges::all_of(words, [&](auto w) { return count(w) == std::popcount(w); }));
    }
}

TEST_CASE("dijkstra agrees with Bellman-Ford on sparse and dense graphs") {
    Generator generator{2};
    for (int trial = 0; trial < 100; ++trial) {
        const int nodes = 1 + generator.below(20);
        Graph graph{nodes, random_bytes(generator, nodes * nodes)};
        std::ranges::replace_if(
            graph.lengths, [&](auto) { return generator.below(100) < trial; }, 0);
        const int source = generator.below(nodes);
        const auto routes = shortest_routes(graph, source);
        const auto expected = distances_by_relaxing(graph, source);
        for (int to = 0; to < nodes; ++to) {
            REQUIRE(routes[to].distance == expected[to]);
            if (const int from = routes[to].previous; from >= 0) {
                REQUIRE(expected[from] + graph.lengths[from * nodes + to] == expected[to]);
            }
        }
    }
}

TEST_CASE("qsort agrees with std::sort, with and without equal items") {
    Generator generator{3};
    for (int size = 0; size < 200; ++size) {
        std::vector<int> items(size);
        std::ranges::generate(items, [&] { return generator.below(size % 2 == 0 ? 3 : 10'000); });
        auto expected = items;
        std::ranges::sort(expected);
        quicksort(std::span{items}, std::less{});
        REQUIRE(items == expected);
    }
}

TEST_CASE("stringsearch agrees with a search at every position") {
    Generator generator{4};
    for (int trial = 0; trial < 500; ++trial) {
        const std::string text = random_letters(generator, generator.below(60));
        const std::string word = random_letters(generator, 1 + generator.below(5));
        std::vector<std::size_t> expected;
        for (std::size_t start = 0; start < text.size(); ++start) {
            if (lower_case(text.substr(start, word.size())) == lower_case(word)) {
                expected.push_back(start);
            }
        }
        REQUIRE(find_all(text, word) == expected);
    }
    CHECK(find_all("text", "").empty());
}

TEST_CASE("patricia numbers addresses as a std::map does") {
    Generator generator{5};
    for (const std::uint32_t mask : {0x7U, 0x800000ffU, 0xf0f0f000U, 0xffffffffU}) {
        PatriciaTrie trie;
        std::map<std::uint32_t, std::size_t> numbers;
        for (int packet = 0; packet < 3000; ++packet) {
            const std::uint32_t address = generator.next() & mask;
            const auto entry = numbers.emplace(address, numbers.size()).first;
            REQUIRE(trie.find_or_insert(address) == entry->second);
        }
        CHECK(trie.size() == numbers.size());
    }
}

TEST_CASE("jpeg returns nearly the image that it was given, and refuses a corrupt file") {
    Generator generator{6};
    for (const int channels : {1, 3}) {
        const Image scene = random_scene(generator, 320, 240, channels);
        const Bytes file = encode_jpeg(scene, 90);
        const Image fine = decode_jpeg(file);
        REQUIRE(fine.samples.size() == scene.samples.size());
        CHECK(file.size() < scene.samples.size() / 3);
        CHECK(peak_signal_to_noise_db(scene, fine) > 27);
        CHECK(peak_signal_to_noise_db(scene, fine) >
              peak_signal_to_noise_db(scene, decode_jpeg(encode_jpeg(scene, 20))));
        CHECK_THROWS_AS(decode_jpeg(ByteView{file}.first(file.size() / 2)), std::runtime_error);
    }
    CHECK_THROWS_AS(encode_jpeg(Image{}, 75), std::runtime_error);
}

TEST_CASE("susan smooths within one grey level of the formula in floating point") {
    Generator generator{7};
    Image image{.width = 40, .height = 30};
    for (std::size_t i = 0; i < image.samples.size(); ++i) {
        image.samples[i] =
            static_cast<std::uint8_t>((i % 40 < 20 ? 60 : 150) + generator.below(30));
    }
    const Image smooth = susan_smooth(image);
    for (int y = susan_radius; y < image.height - susan_radius; ++y) {
        for (int x = susan_radius; x < image.width - susan_radius; ++x) {
            REQUIRE(std::abs(smooth.samples[image.index(x, y)] - smoothed_exactly(image, x, y)) <
                    1);
        }
    }
}

TEST_CASE("susan finds the outline and the four corners of a rectangle") {
    Image image{.width = 40, .height = 40};
    for (int y = 12; y <= 25; ++y) {
        std::fill_n(&image.samples[image.index(10, y)], 20, 200);
    }
    CHECK(susan_corners(image) == std::vector<Pixel>{{10, 12}, {29, 12}, {10, 25}, {29, 25}});

    const std::vector<Pixel> edges = susan_edges(image);
    CHECK(edges.size() >= 2 * (18 + 12));
    for (const auto [x, y] : edges) {
        const int outside_by = std::max({10 - x, x - 29, 12 - y, y - 25});
        CHECK((outside_by == 0 || outside_by == 1));
    }
}
