// Tests the estimate of what a task's output writes to flash, and the warning that follows from it.

#include "board/linux/flash_wear.hpp"

#include <doctest/doctest.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include "support/program.hpp"
#include "support/skip.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

bool is_tmpfs(const std::filesystem::path& folder) {
    struct statfs found {};
    return ::statfs(folder.c_str(), &found) == 0 && found.f_type == TMPFS_MAGIC;
}

std::vector<Finding> findings_for_output(const std::filesystem::path& output, Nanos period) {
    Config config{.system = small_system(1), .programs = {{.output = output}}};
    add_task(config.system, "a", 1ms, period);
    return examine_flash_wear(config);
}

TEST_CASE("a result costs whole blocks, and each commit its metadata") {
    const auto blocks_a_minute = [](Nanos period, std::uintmax_t bytes) {
        return bytes_written_per_year(period, bytes, 4096) / 4096 / (year / Seconds{60});
    };
    CHECK(blocks_a_minute(1min, 0) == doctest::Approx(1 + 8));
    CHECK(blocks_a_minute(1min, 4096) == doctest::Approx(1 + 8));
    CHECK(blocks_a_minute(1min, 4097) == doctest::Approx(2 + 8));
    CHECK(blocks_a_minute(100ms, 10) == doctest::Approx(600 + 12 * 8));
}

TEST_CASE("an output is warned of if it is frequent or large, and not in memory") {
    const TemporaryFolder folder;
    if (is_tmpfs(folder.path()) || !is_tmpfs("/dev/shm")) {
        report_skipped("it needs temporary files on a disk, and a tmpfs at /dev/shm");
        return;
    }
    const std::vector<Finding> frequent = findings_for_output(folder / "not/made/yet", 500ms);
    REQUIRE(frequent.size() == 1);
    CHECK(frequent[0].verdict == Verdict::warning);
    CHECK(contains(frequent[0].remedy, "tmpfs"));
    CHECK(findings_for_output("/dev/shm/not/made/yet", 500ms).empty());
    CHECK(findings_for_output("", 500ms).empty());

    CHECK(findings_for_output(folder.write("result", "small"), 1h).empty());
    CHECK(findings_for_output(folder.write("result", std::string(500'000, 'x')), 1h).size() == 1);
}

}  // namespace
}  // namespace haof::test
