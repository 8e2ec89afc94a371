// Tests that text in any encoding, and with any line ends, becomes plain UTF-8.

#include "parse/text_decoder.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"

namespace haof::test {

using namespace std::string_view_literals;
using doctest::Contains;

TEST_CASE("marked and wide encodings and all line ends decode alike") {
    CHECK(decode_text("\xef\xbb\xbfx\r\ny\rz", "f") == "x\ny\nz");
    CHECK(decode_text("\xfe\xff\x00\xe9\xd8\x3d\xde\x00"sv, "f") == "\u00e9\U0001f600");
    CHECK(decode_text("x\0y\0"sv, "f") == "xy");
    CHECK(decode_text("\xff\xfe\0\0x\0\0\0"sv, "f") == "x");
    CHECK_THROWS_WITH_AS(decode_text("\xff\xfe\n\0\x3d\xd8"sv, "f"), Contains{"f:2: "}, InputError);
}

}  // namespace haof::test
