// Tests how quantities, lists and untrusted text are formatted for messages.

#include "base/format.hpp"

#include <doctest/doctest.h>

#include <vector>

using namespace haof;
using namespace std::chrono_literals;

TEST_CASE("times take the largest unit that fits") {
    CHECK(readable(500us) == "500 us");
    CHECK(readable(1500ms) == "1.5 s");
    CHECK(readable(Seconds{0.99999}) == "1 s");
    CHECK(readable(36h) == "1.5 d");
    CHECK(readable(41.23 * year) == "41.2 y");
    CHECK(readable(12345.6 * year) == "12346 y");
    CHECK(readable(2.5e9 * year) == "2.5e+09 y");
    CHECK(readable(0s) == "0 s");
    CHECK(readable(forever) == "infinity");
}

TEST_CASE("large numbers are written in full up to a limit") {
    CHECK(three_digits(0.0036111) == "0.00361");
    CHECK(three_digits(999.6) == "1000");
    CHECK(three_digits(2'345'678) == "2.35e+06");
    CHECK(three_digits(2'345'678, 1e7) == "2345678");
}

TEST_CASE("frequencies, temperatures and lists read naturally") {
    CHECK(readable(Kilohertz{1'113'600}) == "1113.6 MHz");
    CHECK(readable(Kelvin::from_celsius(66.91)) == "66.9 C");
    CHECK(counted(1, "task") == "1 task");
    CHECK(counted(0, "task") == "0 tasks");
    CHECK(listed(std::vector<std::string>{"a"}) == "a");
    CHECK(listed(std::vector<std::string>{"a", "b", "c"}, "or") == "a, b or c");
}

TEST_CASE("printable text keeps letters and escapes controls and invalid UTF-8") {
    CHECK(printable("größe 温度 🙂") == "größe 温度 🙂");
    CHECK(printable("a\x1b[2J\n") == "a\\x1b[2J\\x0a");
    CHECK(printable("\xc2\x9b") == "\\xc2\\x9b");
    CHECK(printable("\xff\xe6\xb8") == "\\xff\\xe6\\xb8");
    CHECK(printable("\xed\xa0\x80") == "\\xed\\xa0\\x80");
}
