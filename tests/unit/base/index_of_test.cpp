// Tests the search for a value's position in a list.

#include "base/index_of.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cstdint>
#include <string_view>

TEST_CASE("index_of gives the first match, as a number or an enumerator") {
    enum class Colour : std::uint8_t { red, green };
    constexpr std::array<std::string_view, 3> names{"red", "green", "red"};
    CHECK(haof::index_of(names, "red") == 0U);
    CHECK(haof::index_of<Colour>(names, "green") == Colour::green);
    CHECK(haof::index_of(names, 5U, [](std::string_view name) { return name.size(); }) == 1U);
    CHECK_FALSE(haof::index_of(names, "blue"));
}
