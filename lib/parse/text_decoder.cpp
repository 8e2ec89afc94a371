#include "parse/text_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline parse {
namespace {

using namespace std::string_view_literals;

using Encoding = TextDecoder::Encoding;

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

constexpr std::size_t longest_mark = 4;
constexpr char32_t not_a_character = 0x110000;

char32_t unit_at(const char* bytes, const Encoding& encoding) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
        const std::size_t at = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
        unit = unit << 8U | static_cast<unsigned char>(bytes[at]);
    }
    return unit;
}

/// Removes one character from the front of `bytes`. Returns std::nullopt if it is incomplete.
std::optional<char32_t> take_character(std::string_view& bytes, const Encoding& encoding) {
    const std::size_t size = encoding.unit_bytes;
    if (bytes.size() < size) {
        return std::nullopt;
    }
    const char32_t high = unit_at(bytes.data(), encoding);
    if (high < 0xd800 || high > 0xdfff) {
        bytes.remove_prefix(size);
        return high;
    }
    if (bytes.size() < 2 * size) {
        return std::nullopt;
    }
    const char32_t low = unit_at(bytes.data() + size, encoding);
    bytes.remove_prefix(2 * size);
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

}  // namespace

void TextDecoder::add(std::string_view bytes, std::string& text) {
    if (encoding_ && encoding_->unit_bytes == 1) {
        add_utf8(bytes, text);
        return;
    }
    pending_ += bytes;
    if (encoding_ || pending_.size() >= longest_mark) {
        decode_pending(text);
    }
}

void TextDecoder::finish(std::string& text) {
    decode_pending(text);
}

void TextDecoder::decode_pending(std::string& text) {
    std::string_view bytes = pending_;
    if (!encoding_) {
        encoding_ = encoding_of(bytes);
        bytes.remove_prefix(encoding_->mark.size());
    }
    if (encoding_->unit_bytes == 1) {
        add_utf8(bytes, text);
        pending_.clear();
        return;
    }
    std::string utf8;
    utf8.reserve(bytes.size() / encoding_->unit_bytes);
    while (const std::optional<char32_t> code = take_character(bytes, *encoding_)) {
        if (*code >= not_a_character) {
            is_invalid_ = true;
            break;
        }
        *code < 0x80 ? utf8.push_back(static_cast<char>(*code)) : append_utf8(utf8, *code);
    }
    add_utf8(utf8, text);
    pending_.erase(0, pending_.size() - bytes.size());
}

void TextDecoder::add_utf8(std::string_view bytes, std::string& text) {
    while (!bytes.empty()) {
        if (std::exchange(after_return_, false) && bytes.front() == '\n') {
            bytes.remove_prefix(1);
        }
        const std::size_t end = std::min(bytes.find('\r'), bytes.size());
        text.append(bytes.data(), end);
        if (after_return_ = end < bytes.size(); after_return_) {
            text += '\n';
        }
        bytes.remove_prefix(std::min(end + 1, bytes.size()));
    }
}

void TextDecoder::refuse(std::string_view file, std::size_t line) const {
    throw InputError{fmt::format("{}:{}: this is not valid UTF-{}; save the file as UTF-8",
                                 printable(file), line, 8 * encoding_.value().unit_bytes)};
}

std::string decode_text(std::string_view bytes, std::string_view file) {
    TextDecoder decoder;
    std::string text;
    decoder.add(bytes, text);
    if (!decoder.is_invalid()) {
        decoder.finish(text);
    }
    if (decoder.is_invalid() || decoder.is_within_character()) {
        decoder.refuse(file, std::ranges::count(text, '\n') + 1);
    }
    return text;
}

}  // namespace haof::parse
