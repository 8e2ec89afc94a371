// Tests the making of a run of indices, and of a vector of a function's results.

#include "base/vectors.hpp"

#include <doctest/doctest.h>

#include <string>
#include <string_view>
#include <vector>

TEST_CASE("indices_below counts up from zero") {
    CHECK(haof::indices_below<int>(3) == std::vector{0, 1, 2});
    CHECK(haof::indices_below(0).empty());
}

TEST_CASE("mapped keeps the order, and views a member where it is") {
    struct Named {
        std::string name;
    };
    const std::vector<Named> items{{"one"}, {"three"}};
    const auto length = [](const Named& item) { return item.name.size(); };
    CHECK(haof::mapped<std::size_t>(items, length) == std::vector<std::size_t>{3, 5});
    CHECK(haof::mapped<std::string_view>(items, &Named::name).at(1).data() == items[1].name.data());
}
