// Tests the forms in which a user can type a point in time.

#include "parse/parse_time.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "parse/timestamp.hpp"

namespace haof::test {

using namespace std::chrono_literals;

TEST_CASE("times are typed as ages, days or ISO dates") {
    const UtcTime day = std::chrono::sys_days{2026y / 3 / 1};
    const UtcTime now = day + 14h;
    CHECK(parse_time("now", now) == now);
    CHECK(parse_time("2h", now) == day + 12h);
    CHECK(parse_time("1.5 h ago", now) == day + 12h + 30min);
    CHECK(parse_time("Today", now) == day);
    CHECK(parse_time("yesterday", now) == parse_time("2026-02-28", now));
    CHECK(parse_time("2026-03-01 09:30", now) == day + 9h + 30min);
    CHECK(parse_time("2026-03-01T09:30:15.2509Z", now) == day + 9h + 30min + 15250ms);
    CHECK(parse_time("2026-03-01T09:30+05:30", now) == day + 4h);
    CHECK(parse_time("2026-03-01 09:30:00 -0100", now) == day + 10h + 30min);
    for (const char* wrong : {"", "soon", "2026-02-30", "2026-13-01", "2026-03-01T24:00",
                              "1/3/2026", "2026-03-01T09", "2026-03-01x", "12:00", "-2h", "2026"}) {
        INFO(wrong);
        CHECK_THROWS_AS(parse_time(wrong, now), InputError);
    }
}

TEST_CASE("a typed time and a log's timestamp each keep their own limits") {
    CHECK(parse_iso_time_s("1970-01-02T00:00+23:59") == 60);
    CHECK_FALSE(parse_timestamp("1970-01-02T00:00+23:59"));
    CHECK_FALSE(parse_iso_time_s("1970-01-01T24:00"));
    CHECK(parse_timestamp("1970-01-01T24:00").value().day_first_s == 86400);
    CHECK(parse_iso_time_s("0024-01-01").value() < 0);
    CHECK(parse_timestamp("01.01.24").value().day_first_s == parse_iso_time_s("2024-01-01"));
}

}  // namespace haof::test
