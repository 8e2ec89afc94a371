#include "text/decode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::string_view mark;
    std::size_t unit_bytes = 1;
    bool big_endian = false;
};

// UTF-32's little-endian mark starts with UTF-16's, so it comes first.
constexpr std::array<Encoding, 5> marked_encodings{{{"\xef\xbb\xbf"sv, 1, false},
                                                    {"\xff\xfe\0\0"sv, 4, false},
                                                    {"\0\0\xfe\xff"sv, 4, true},
                                                    {"\xff\xfe"sv, 2, false},
                                                    {"\xfe\xff"sv, 2, true}}};

Encoding encoding_of(std::string_view bytes) {
    for (const Encoding& encoding : marked_encodings) {
        if (bytes.starts_with(encoding.mark)) {
            return encoding;
        }
    }
    // Every format that is read starts with ASCII, which UTF-16 pairs with a zero byte.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return {.unit_bytes = 2, .big_endian = bytes[0] == '\0'};
    }
    return {};
}

constexpr char32_t not_a_character = 0x110000;

char32_t take_unit(std::string_view& bytes, const Encoding& encoding) {
    if (bytes.size() < encoding.unit_bytes) {
        return not_a_character;
    }
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
        const std::size_t at = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
        unit = unit << 8U | static_cast<unsigned char>(bytes[at]);
    }
    bytes.remove_prefix(encoding.unit_bytes);
    return unit;
}

char32_t take_character(std::string_view& bytes, const Encoding& encoding) {
    const char32_t high = take_unit(bytes, encoding);
    if (high < 0xd800 || high > 0xdfff) {
        return high;
    }
    const char32_t low = take_unit(bytes, encoding);
    const bool paired = high < 0xdc00 && low >= 0xdc00 && low <= 0xdfff;
    return paired ? 0x10000 + ((high - 0xd800) << 10U) + (low - 0xdc00) : not_a_character;
}

void append_utf8(std::string& text, char32_t code) {
    constexpr std::array<char32_t, 4> lead{0x00, 0xc0, 0xe0, 0xf0};
    unsigned following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(lead[following] | code >> (6 * following));
    while (following-- > 0) {
        text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3fU));
    }
}

std::string to_utf8(std::string_view bytes, std::string_view file) {
    const Encoding encoding = encoding_of(bytes);
    bytes.remove_prefix(encoding.mark.size());
    if (encoding.unit_bytes == 1) {
        return std::string{bytes};
    }
    std::string text;
    while (!bytes.empty()) {
        const char32_t code = take_character(bytes, encoding);
        if (code >= not_a_character) {
            throw InputError{fmt::format("{}:{}: this is not valid UTF-{}; save the file as UTF-8",
                                         printable(file), std::ranges::count(text, '\n') + 1,
                                         8 * encoding.unit_bytes)};
        }
        append_utf8(text, code);
    }
    return text;
}

std::string with_line_feeds(std::string_view text) {
    std::string plain;
    char previous = 0;
    for (const char letter : text) {
        if (letter != '\n' || previous != '\r') {
            plain += letter == '\r' ? '\n' : letter;
        }
        previous = letter;
    }
    return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view file) {
    return with_line_feeds(to_utf8(bytes, file));
}

}  // namespace haof
