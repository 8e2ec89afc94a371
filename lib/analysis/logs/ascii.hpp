// Character tests and case folding for the log readers. They know only ASCII, so they give the same
// results in every locale.

#pragma once

#include <algorithm>
#include <string_view>

#include "parse/csv.hpp"

namespace haof::inline analysis {

constexpr bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

constexpr bool is_capital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

constexpr char ascii_lower(char letter) {
    return is_capital(letter) ? static_cast<char>(letter - 'A' + 'a') : letter;
}

constexpr bool is_letter(char letter) {
    return ascii_lower(letter) >= 'a' && ascii_lower(letter) <= 'z';
}

constexpr bool equal_ignoring_case(std::string_view one, std::string_view other) {
    return std::ranges::equal(one, other, {}, ascii_lower, ascii_lower);
}

/// Returns whether the line is a comment, or holds only blanks, separators and quotes.
inline bool is_blank_or_comment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t,;\"");
    return first == std::string_view::npos ||
           (line[first] == '#' && is_comment(line.substr(first)));
}

}  // namespace haof::inline analysis
