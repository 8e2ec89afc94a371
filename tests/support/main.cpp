// Provides main() for the test programs, and implements skip.hpp. A program that skipped a case and
// failed none exits with 77, which ctest reports as skipped.

#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>
#include <iostream>

#include "support/skip.hpp"

namespace haof::test {
namespace {

bool any_skipped = false;

}  // namespace

void report_skipped(std::string_view reason) {
    std::cout << "skipped: " << reason << '\n';
    any_skipped = true;
}

void report_no_real_time(std::string_view cause) {
    const std::string reason = "real-time priority is not allowed here: " + std::string{cause};
    const char* required = std::getenv("HAOF_REQUIRE_REAL_TIME");
    if (required != nullptr && *required != '\0') {
        FAIL_CHECK(reason, ", and HAOF_REQUIRE_REAL_TIME is set");
    } else {
        report_skipped(reason);
    }
}

std::optional<std::filesystem::path> reference_data() {
    const char* folder = std::getenv("HAOF_REFERENCE_DATA");
    if (folder == nullptr || *folder == '\0') {
        report_skipped("HAOF_REFERENCE_DATA is not set");
        return std::nullopt;
    }
    return folder;
}

}  // namespace haof::test

int main(int argc, char** argv) {
    constexpr int skipped_status = 77;
    const int status = doctest::Context{argc, argv}.run();
    return status == 0 && haof::test::any_skipped ? skipped_status : status;
}
