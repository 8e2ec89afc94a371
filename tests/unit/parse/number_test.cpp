// Tests the three forms of number, and the doubt over thousands separators.

#include "parse/number.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "parse/numeric_csv.hpp"

namespace haof::test {

TEST_CASE("a strict number fills its text and fits its type") {
    CHECK(parse_number<int>("-12") == -12);
    CHECK(parse_number<double>("1e3") == 1000);
    for (const char* wrong : {"", "+1", "1 ", "1.5", "-1", "256"}) {
        CAPTURE(wrong);
        CHECK_FALSE(parse_number<std::uint8_t>(wrong));
    }
}

TEST_CASE("a field may have a decimal comma, and a cell may have separators and a unit") {
    CHECK(csv_number("+1,5") == 1.5);
    CHECK_FALSE(csv_number("inf"));
    CHECK_FALSE(csv_number("1.234,5"));
    const CellNumber cell = parse_cell_number("1.234,5 MHz").value();
    CHECK(cell.value == 1234.5);
    CHECK(std::string{cell.unit} == "MHz");
}

TEST_CASE("a column that may have thousands is refused unless another row decides") {
    const auto check = [](std::string_view text) {
        NumericCsv{text, "f"}.refuse_thousands(0, "time");
    };
    CHECK_NOTHROW(check("0;1\n3600;1\n"));
    CHECK_NOTHROW(check("0,5;1\n3,600;1\n"));
    CHECK_THROWS_WITH_AS(check("0;1\n3,600;1\n"), doctest::Contains{"f:2: "}, InputError);
    CHECK_THROWS_WITH_AS(check("0.5;1\n3,6;1\n"), doctest::Contains{"f:2: "}, InputError);
}

}  // namespace haof::test
