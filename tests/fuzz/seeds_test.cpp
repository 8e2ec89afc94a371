// Runs every fuzz target on its seeds, whole and truncated, as an ordinary test without libFuzzer.
#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

#include "fuzz/targets.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::fuzz {
namespace {

std::string bytes_of(const std::filesystem::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream{file, std::ios::binary}.rdbuf();
    return bytes.str();
}

std::vector<std::filesystem::path> seeds_of(const Target& target) {
    return entries_of(std::filesystem::path{HAOF_SOURCE_DIR "/tests/fuzz/seeds"} / target.name);
}

TEST_CASE("each seed is accepted, or refused where its name says so") {
    for (const Target& target : all_targets()) {
        CAPTURE(target.name);
        REQUIRE_FALSE(seeds_of(target).empty());
        for (const std::filesystem::path& seed : seeds_of(target)) {
            CAPTURE(seed);
            CHECK(accepts(target, bytes_of(seed)) !=
                  seed.filename().string().starts_with("refused-"));
        }
    }
}

TEST_CASE("a seed that is cut short is read or refused, and nothing worse") {
    constexpr std::size_t cuts = 40;
    for (const Target& target : all_targets()) {
        for (const std::filesystem::path& seed : seeds_of(target)) {
            const std::string bytes = bytes_of(seed);
            for (std::size_t size = 0; size < bytes.size(); size += bytes.size() / cuts + 1) {
                CAPTURE(seed);
                CAPTURE(size);
                CHECK_NOTHROW(accepts(target, bytes.substr(0, size)));
            }
        }
    }
}

}  // namespace
}  // namespace haof::fuzz
