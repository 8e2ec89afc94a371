// Helpers that rewrite text as other programs would save it, for the tests of logs and CALIPER
// tables.

#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <string>

#include "base/errors.hpp"

namespace haof::test {

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// Encodes ASCII text as UTF-16.
inline std::string utf16(std::string_view text, bool big_endian = false) {
    std::string bytes = big_endian ? "\xfe\xff" : "\xff\xfe";
    for (const char letter : text) {
        bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    }
    return bytes;
}

inline std::string in_capitals(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    return text;
}

inline void check_refusal(const std::function<void()>& read, const char* cause) {
    CHECK_THROWS_WITH_AS(read(), doctest::Contains{cause}, InputError);
}

}  // namespace haof::test
