// Tests the folding of case and the trimming of blanks that all parsers share.

#include "base/ascii.hpp"

#include <doctest/doctest.h>

namespace haof::test {

TEST_CASE("only ASCII letters change case") {
    CHECK(lower_case("@AZ[ \u00c9") == "@az[ \u00c9");
    CHECK(equal_ignoring_case("BCPU", "bcpu"));
    CHECK_FALSE(equal_ignoring_case("CPU", "cpus"));
}

TEST_CASE("spaces and tabs are trimmed from both ends") {
    CHECK(std::string{trimmed(" \ta b\t ")} == "a b");
    CHECK(std::string{trimmed("a\n")} == "a\n");
    CHECK(trimmed(" \t").empty());
}

}  // namespace haof::test
