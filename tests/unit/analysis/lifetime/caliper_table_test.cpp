// Tests the reader of CALIPER tables.

#include "support/near.hpp"
#include "support/systems.hpp"
#include "unit/analysis/lifetime/caliper_grids.hpp"
#include "unit/analysis/logs/saved_text.hpp"

namespace haof::test {
namespace {

std::string three_cores() {
    return "# 100.5 200 300\n0 0 50 60\n1 70 0 80\n2 90 40 0\n"
           "0,1 0 0 11\n1,0 0 0 12\n0,2 0 13 0\n2,0 0 14 0\n1,2 15 0 0\n2,1 16 0 0\n";
}

double scale_after(const LoadSharing& system, std::initializer_list<CoreIndex> failed,
                   CoreIndex core, std::size_t phase = 0) {
    StateIndex state = 0;
    for (const CoreIndex gone : failed) {
        state = system.states.at(state).next.at(gone);
    }
    return 1 / (3600 * system.ageing(state, phase)[core]);
}

void check_bad_table(const std::string& text, const char* cause,
                     const CaliperOptions& options = {}) {
    check_refusal([&] { table_of(text, options); }, cause);
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
    const std::string clean = three_cores();
    for (const std::string& text :
         {clean, "X" + clean.substr(1), clean.substr(0, clean.size() - 1), "\xef\xbb\xbf" + clean,
          utf16(clean), replaced(clean, "\n", "\r\n\r\n"), replaced(clean, " ", "\t"),
          replaced(replaced(clean, " ", ";"), ".", ","), "# scales in hours\n" + clean,
          "3 cores of a board\nkey a b c\n" + clean}) {
        CAPTURE(text);
        const LoadSharing system = table_of(text).system;
        CHECK(scale_after(system, {}, 0) == near(100.5));
        CHECK(scale_after(system, {0, 1}, 2) == near(11));
        CHECK(scale_after(system, {1, 0}, 2) == near(12));
        CHECK(scale_after(system, {2, 1}, 0) == near(16));
    }
    CHECK(table_of(clean).notes.empty());
    CHECK(table_of("Title\n" + clean).notes.at(0) == "Skipped 1 line above the first row.");
}

TEST_CASE("the longest key or --min-alive says when the system dies") {
    CHECK(fatal_failures(table_of(three_cores()).system).most == 3);
    CHECK(fatal_failures(table_of(three_cores(), {2}).system).most == 2);
    CHECK(fatal_failures(table_of("# 1 2 3", {3}).system).most == 1);
}

TEST_CASE("orders of failure with the same future are one state") {
    CHECK(table_of(Grid{3, 4}.table(3)).system.states.size() == 1 + 12 + 66 + 220);
}

TEST_CASE("keys that all ascend hold for any order, and a note says so") {
    const auto [system, notes] =
        table_of("# 1 2 3\n0 0 4 5\n1 6 0 7\n2 8 9 0\n0,1 0 0 10\n0,2 0 11 0\n1,2 12 0 0\n");
    CHECK(scale_after(system, {2, 0}, 1) == near(11));
    CHECK(notes.size() == 1);
}

TEST_CASE("the rows of each key go round by their own count") {
    const LoadSharing system =
        table_of("# 1 2\n# 3 4\n0 0 5\n0 0 6\n0 0 7\n1 8 0\n", {.remap_periods = {1h}}).system;
    REQUIRE(system.phases.size() == 6);
    CHECK(scale_after(system, {}, 0, 5) == near(3));
    CHECK(scale_after(system, {0}, 1, 4) == near(6));
    CHECK(scale_after(system, {1}, 0, 3) == near(8));
}

TEST_CASE("a table that lacks a row names it") {
    check_bad_table(replaced(three_cores(), "2,0 0 14 0\n", ""), "no row '2,0'");
    check_bad_table(replaced(three_cores(), "1 70 0 80\n", ""), "no row '1'");
    check_bad_table("# 1 2\n", "no row '0', which --min-alive 1 needs", {1});
    check_bad_table("", "no row '#'");
    check_bad_table("0 0 5\n", "table:1: the first key is '0'");
}

TEST_CASE("a bad table is refused by line") {
    check_bad_table("# 1 2\n0 0\n", "table:2: it has 1 scale for 2 cores");
    check_bad_table("# 1 2\n2 1 1\n", "table:2: '2' is not a key");
    check_bad_table("# 1 2\n0,0 1 1\n", "table:2: '0,0' is not a key");
    check_bad_table("# 1 2\n0 1 0\n", "table:2: core 1 is alive here");
    check_bad_table("# 1 2\n#REF! 0 1\n", "table:2: '#REF!' is not a key");
    check_bad_table("# 1 2\n# #N/A 1\n", "table:2: core 0 is alive here");
    check_bad_table("# 1 nan\n", "table:1: core 1 is alive here");
    check_bad_table("# 1 2\n# 3 4\n", "--remap-period");
    check_bad_table("# 1 2\n", "--min-alive: table has 2 cores", {3});
    check_bad_table("#" + replaced(std::string(65, '1'), "1", " 1"), "from 1 to 64");
    check_bad_table(replaced(std::string(30, 'a'), "a", "text\n"), "table:21: the first key");
    check_bad_table("# 1\n" + std::string(4'000'000, '\n') + "# 2\n", "too large");
}

}  // namespace haof::test
