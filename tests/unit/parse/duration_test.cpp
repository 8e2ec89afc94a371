// Tests the forms in which a user can write a duration.

#include "parse/duration.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"

namespace haof::test {

using namespace std::chrono_literals;

TEST_CASE("durations are read with or without the space") {
    CHECK(parse_duration("500us") == 500us);
    CHECK(parse_duration("1.5 s") == 1500ms);
    CHECK(parse_duration("10min") == 10min);
    CHECK(parse_duration("30d") == 720h);
    CHECK(parse_duration("1y") == 8766h);
    for (const char* bad :
         {"", "5", "ms", "5m", "1,5s", "-1s", "nan s", "inf s", "1e999s", "300y"}) {
        CAPTURE(bad);
        CHECK_THROWS_AS(parse_duration(bad), InputError);
    }
}

}  // namespace haof::test
