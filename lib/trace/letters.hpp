// Character tests and case folding for the log readers. They know only ASCII, so they give the same
// results in every locale.

#pragma once

#include <algorithm>
#include <string_view>

#include "text/csv.hpp"

namespace haof {

constexpr bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

constexpr bool is_capital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

constexpr char small_letter(char letter) {
    return is_capital(letter) ? static_cast<char>(letter - 'A' + 'a') : letter;
}

constexpr bool is_letter(char letter) {
    return small_letter(letter) >= 'a' && small_letter(letter) <= 'z';
}

constexpr bool same_but_for_case(std::string_view one, std::string_view other) {
    return std::ranges::equal(one, other, {}, small_letter, small_letter);
}

/// Returns whether the line is a comment, or holds only blanks, separators and quotes.
inline bool says_nothing(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t,;\"");
    return first == std::string_view::npos ||
           (line[first] == '#' && is_comment(line.substr(first)));
}

}  // namespace haof
