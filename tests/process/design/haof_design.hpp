// Helpers with which the process tests run haof-design and read what it prints.

#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/split.hpp"
#include "support/near.hpp"
#include "support/program.hpp"

namespace haof::test {

/// Runs haof-design from the root of the checkout, with the words of `line` and then the `file`, if
/// any.
inline ProgramResult haof_design(std::string_view line, const std::filesystem::path& file = {}) {
    std::vector<std::string> command{HAOF_DESIGN};
    for (const std::string_view word : words_of(line)) {
        command.emplace_back(word);
    }
    if (!file.empty()) {
        command.push_back(file);
    }
    return run_program(command, {.directory = HAOF_SOURCE_DIR}, std::chrono::minutes{2});
}

inline std::string printed_by(std::string_view line, const std::filesystem::path& file = {}) {
    const ProgramResult finished = haof_design(line, file);
    INFO(line, " ", file, " said: ", finished.err);
    REQUIRE((finished.status == 0 && finished.err.empty()));
    return finished.out;
}

inline nlohmann::json result_of(const std::string& line, const std::filesystem::path& file = {}) {
    return nlohmann::json::parse(printed_by(
        std::string{line}.insert(std::min(line.find(' '), line.size()), " --json"), file));
}

inline double number(const nlohmann::json& object, const char* key) {
    return object.at(key).get<double>();
}

inline void check_fails(const ProgramResult& finished, int status, std::string_view cause) {
    INFO("expected: ", cause, "\ngot: ", finished.err);
    CHECK((finished.status == status && contains(finished.err, cause)));
    CHECK(std::ranges::count(finished.err, '\n') == 1);
}

}  // namespace haof::test
