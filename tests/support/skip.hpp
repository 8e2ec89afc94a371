// Lets a test case report that it was skipped because the machine or the build lacks something.
// main.cpp implements it.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string_view>

namespace haof::test {

/// Makes ctest report the running case as skipped. The caller then returns.
void report_skipped(std::string_view reason);

/// Reports that a case needs real-time priority and was refused it. The case fails if
/// HAOF_REQUIRE_REAL_TIME is set, as in CI, and is otherwise skipped. The caller then returns.
void report_no_real_time(std::string_view cause);

/// Returns whether HAOF_LONG_TESTS asks for the forms of the tests that take minutes.
inline bool long_tests() {
    return std::getenv("HAOF_LONG_TESTS") != nullptr;
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// Returns true without a sanitizer. Under one, it reports the case as skipped for that reason.
inline bool unsanitized(std::string_view reason) {
    if (sanitized) {
        report_skipped(reason);
    }
    return !sanitized;
}

/// Returns the folder that HAOF_REFERENCE_DATA names. Without it, the case is reported as skipped
/// and the result is std::nullopt.
std::optional<std::filesystem::path> reference_data();

}  // namespace haof::test
