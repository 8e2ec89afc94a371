// Helpers for tests that run the real haofctl program and check its output.
#pragma once

#include <doctest/doctest.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace haof::test {

using Words = std::vector<std::string>;

/// Returns configuration keys that keep a task from running as root. A task that gets flipped bits
/// may make any system call.
inline std::string harmless_user() {
    return ::geteuid() == 0 ? "user = 'nobody'\ndirectory = '/'\n" : "";
}

inline ProgramResult haofctl(Words words, const LaunchOptions& launch = {}) {
    words.insert(words.begin(), HAOFCTL);
    return run_program(words, launch);
}

/// Returns the standard output of a command that must succeed without a warning.
inline std::string output_of(const Words& words, const LaunchOptions& launch = {}) {
    const ProgramResult finished = haofctl(words, launch);
    CHECK(finished.err == "");
    REQUIRE(finished.status == 0);
    return finished.out;
}

inline nlohmann::json json_of(Words words, const LaunchOptions& launch = {}) {
    words.emplace_back("--json");
    return nlohmann::json::parse(output_of(words, launch));
}

/// Checks that the command exits with `status`, and prints only one line, on standard error, that
/// contains `cause`.
inline void check_refusal(const Words& words, int status, std::string_view cause) {
    const ProgramResult finished = haofctl(words);
    INFO("expected: ", cause, "\ngot: ", finished.err);
    CHECK(finished.status == status);
    CHECK(contains(finished.err, cause));
    CHECK(std::ranges::count(finished.err, '\n') == 1);
    CHECK(finished.out == "");
}

}  // namespace haof::test
