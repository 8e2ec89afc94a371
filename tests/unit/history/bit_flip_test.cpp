// Flips single bits in history files, and starts a writer on each as the daemon does.

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <unistd.h>

#include <bit>
#include <cmath>

#include "base/errors.hpp"
#include "history/writer.hpp"
#include "support/emulator.hpp"
#include "support/program.hpp"
#include "support/skip.hpp"
#include "support/systems.hpp"

namespace haof::test {
namespace {

namespace fs = std::filesystem;

const SessionInfo emulated_session{.source = Source::emulated, .boot_id = "boot"};

/// Returns a folder in memory where there is one, since each start waits for several syncs.
TemporaryFolder quick_folder() {
    return ::access("/dev/shm", W_OK) == 0 ? TemporaryFolder{"/dev/shm"} : TemporaryFolder{};
}

/// Holds the contents of a state folder, and the wear that a start must find there.
struct SavedState {
    std::string history;
    std::string backup;  ///< the wear backup, or empty if there is none
    std::vector<CoreWear> wear;
};

SavedState state_in(const fs::path& folder) {
    return {contents_of(folder / "history.db"), contents_of(folder / "history.wear"),
            read_wear_backup(folder / "history.db").value().cores};
}

/// Returns a released version's state. It has schema 2, so its rows of wear have no checksums.
SavedState released_state() {
    return state_in(HAOF_SOURCE_DIR "/tests/data/releases/408d5f7");
}

std::vector<Record> a_minute_after(std::vector<CoreWear> wear) {
    for (CoreWear& core : wear) {
        core.observed += 1min;
        core.damage.sm += 1.4e-9;
    }
    return {{Instant{}, Event{.kind = "start"}},
            {Instant{},
             PlanRecord{"haof", "start", 9s, {{"a", RedundancyMode::single, {{1, {345'600}}}}}}},
            {Instant{1min}, Sample{{{1, Kelvin{300}}}}},
            {Instant{1min}, Epoch{{{{.cpu = 1}}}}},
            {Instant{1min}, JobTotals{{{"a", {3, 3}}}}},
            {Instant{1min}, Wear{std::move(wear)}}};
}

void restore(const TemporaryFolder& folder, const SavedState& state) {
    for (const fs::path& file : fs::directory_iterator{folder.path()}) {
        fs::remove(file);
    }
    folder.write("history.db", state.history);
    if (!state.backup.empty()) {
        folder.write("history.wear", state.backup);
    }
}

SavedState after_another_session(const SavedState& before) {
    const TemporaryFolder folder;
    restore(folder, before);
    HistoryWriter{folder / "history.db", emulated_session}.write(a_minute_after(before.wear));
    return state_in(folder.path());
}

SavedState flipped(SavedState state, std::size_t bit) {
    char& byte = state.history.at(bit / 8);
    byte = static_cast<char>(byte ^ (1 << bit % 8));
    return state;
}

/// Checks that a start finds exactly the wear that was stored, and that its records reach a
/// history. Returns whether the file was moved aside.
bool check_start(const TemporaryFolder& folder, const SavedState& state) {
    restore(folder, state);
    const fs::path file = folder / "history.db";
    const std::vector<Record> records = a_minute_after(state.wear);
    HistoryWriter writer{file, emulated_session};
    REQUIRE(writer.stored_wear() == state.wear);
    const bool moved_aside = writer.write(records).has_value();
    REQUIRE(HistoryReader{file}.wear() == std::get<Wear>(records.back().what).cores);
    if (moved_aside) {
        REQUIRE(fs::file_size(folder / "history.db.damaged-1") >= state.history.size());
    }
    return moved_aside;
}

/// Flips each bit of these bytes in turn, and counts the files that were moved aside.
int flip_each_bit(const SavedState& state, std::size_t first_byte, std::size_t bytes) {
    const TemporaryFolder folder = quick_folder();
    int moved_aside = 0;
    for (std::size_t bit = 8 * first_byte; bit < 8 * (first_byte + bytes); ++bit) {
        INFO("byte ", bit / 8, ", bit ", bit % 8);
        moved_aside += check_start(folder, flipped(state, bit)) ? 1 : 0;
    }
    return moved_aside;
}

/// Finds a number as SQLite stores it in the row of the first core's wear.
std::size_t place_in_wear_row(const SavedState& state, double number) {
    const auto stored = [](double value) {
        const auto bytes = std::bit_cast<std::array<char, 8>>(value);
        return std::string{bytes.rbegin(), bytes.rend()};
    };
    const CoreWear& core = state.wear.front();
    const std::size_t row =
        state.history.find(stored(core.damage.sm) + stored(core.observed.count()));
    REQUIRE(row != std::string::npos);
    return state.history.find(stored(number), row);
}

}  // namespace

TEST_CASE("none of 2,000 flipped bits stops a start, changes the wear or stops the writing") {
    const std::array states{released_state(), after_another_session(released_state())};
    const TemporaryFolder folder = quick_folder();
    TestRng rng{14};
    const int flips = long_tests() ? 40'000 : scaled(2000);
    int moved_aside = 0;
    for (int flip = 0; flip < flips; ++flip) {
        const SavedState& state = states.at(flip % 2);
        const std::size_t bit = rng.index(8 * state.history.size());
        INFO("history ", flip % 2, ", byte ", bit / 8, ", bit ", bit % 8);
        moved_aside += check_start(folder, flipped(state, bit)) ? 1 : 0;
    }
    MESSAGE(moved_aside, " of ", flips, " files were set aside");
    CHECK(moved_aside > 0);
    CHECK(moved_aside < flips / 2);
}

TEST_CASE("a flipped bit in the header's formats, version or application id is corruption") {
    for (const SavedState& state : {released_state(), after_another_session(released_state())}) {
        CHECK(flip_each_bit(state, 60, 4) == 32);
        CHECK(flip_each_bit(state, 68, 4) == 32);
        CHECK(flip_each_bit(state, 18, 2) >= 14);
        CHECK(flip_each_bit(state, 47, 1) >= 7);
        if (long_tests()) {
            flip_each_bit(state, 0, 1024);
        }
    }
}

TEST_CASE("a flipped bit in the name of a column is corruption") {
    const SavedState state = after_another_session(released_state());
    const std::size_t name = state.history.find("monotonic_ns INTEGER");
    CHECK(flip_each_bit(state, name, 2) == 16);
}

TEST_CASE("a flipped bit in a row's damage or observed time never beats the backup") {
    for (const SavedState& state : {released_state(), after_another_session(released_state())}) {
        const CoreWear& core = state.wear.front();
        CHECK(flip_each_bit(state, place_in_wear_row(state, core.damage.sm), 8) == 64);
        CHECK(flip_each_bit(state, place_in_wear_row(state, core.observed.count()), 8) > 0);
    }
}

TEST_CASE("intact rows count where the backup is older or missing, also in a corrupt file") {
    const TemporaryFolder folder;
    SavedState state = after_another_session(released_state());
    for (const std::string& backup : {released_state().backup, std::string{}}) {
        state.backup = backup;
        CHECK_FALSE(check_start(folder, state));
        CHECK(check_start(folder, flipped(state, std::size_t{8} * 63)));
    }

    SavedState released = released_state();
    std::vector<CoreWear> earlier = released.wear;
    for (CoreWear& core : earlier) {
        core.observed /= 2;
        core.damage.sm /= 2;
    }
    released.backup = format_wear_backup({Source::emulated, earlier});
    CHECK_FALSE(check_start(folder, released));
}

TEST_CASE("wear out of range is corruption, even where a backup with a valid checksum agrees") {
    const TemporaryFolder folder;
    SavedState state = released_state();
    const std::size_t exponent = place_in_wear_row(state, state.wear.front().damage.sm);
    state = flipped(state, 8 * exponent + 6);
    state.wear.front().damage.sm = std::ldexp(state.wear.front().damage.sm, 1024);
    state.backup = format_wear_backup({Source::emulated, state.wear});
    state.wear.erase(state.wear.begin());
    CHECK(check_start(folder, state));
}

TEST_CASE("an intact database of a newer version or another program is left alone") {
    const TemporaryFolder folder;
    const fs::path file = folder / "history.db";
    const SavedState state = after_another_session(released_state());
    const auto check_refused = [&](const std::string& script, const char* cause) {
        Database::for_writing(file).execute(script);
        const std::string before = contents_of(file);
        CHECK_THROWS_WITH_AS(HistoryWriter(file, emulated_session), doctest::Contains{cause},
                             InputError);
        CHECK(contents_of(file) == before);
    };
    for (const int version : {4, 7, 11}) {
        restore(folder, state);
        check_refused(fmt::format("CREATE TABLE later (x); PRAGMA user_version = {}", version),
                      "use a newer haof");
    }
    restore(folder, {});
    check_refused("CREATE TABLE runs (x); PRAGMA user_version = 3", "another program's");
    check_refused("PRAGMA application_id = 0x48414f47", "another program's");
}

TEST_CASE("an index or a view that the user added is not corruption") {
    const TemporaryFolder folder;
    restore(folder, released_state());
    Database::for_writing(folder / "history.db")
        .execute("CREATE INDEX mine ON events (kind); CREATE VIEW hot AS SELECT 1; ANALYZE");
    CHECK_FALSE(check_start(folder, state_in(folder.path())));
}

}  // namespace haof::test
