// Parses numbers, from the strictest form to the loosest: as a program writes them, with a decimal
// comma, and as any locale or spreadsheet formats the cell of a log.

#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/ascii.hpp"

namespace haof::inline parse {

/// Parses the whole text as std::from_chars does. Returns std::nullopt if anything is left over, or
/// if the number does not fit the type.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    Number number{};
    const char* const end = text.data() + text.size();
    const auto [rest, error] = std::from_chars(text.data(), end, number);
    return error == std::errc{} && rest == end ? std::optional{number} : std::nullopt;
}

/// Parses a finite number with a decimal point or a decimal comma. Any other text gives
/// std::nullopt.
std::optional<double> csv_number(std::string_view field);

/// Returns whether the field's first point or comma could separate thousands, as in 3,600.
bool may_be_thousands(std::string_view field);

/// A number as a person or a spreadsheet writes it: 1,234.5 or 1 234,5 or 4.5E+01 or 45 °C.
struct CellNumber {
    double value = 0;
    char mark = 0;  ///< the decimal mark that it has or implies, or 0
    /// This is true where the mark could also be a thousands separator, as in 3,600. `value` then
    /// treats it as a decimal mark.
    bool may_be_thousands = false;
    std::string_view unit;  ///< the text after the number
};

/// Parses the common case of parse_cell_number(): digits, with an optional minus and at most one
/// mark. Returns std::nullopt for anything else. It is always inlined, because a call for each cell
/// would take a quarter of the time that reading a log does.
[[gnu::always_inline]] inline std::optional<CellNumber> parse_plain_number(std::string_view text) {
    // A double holds this many digits exactly, so one division rounds as from_chars would.
    constexpr std::size_t exact_digits = 15;
    static constexpr std::array<double, exact_digits + 1> powers_of_ten{
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

    const char* at = text.data() + (text.starts_with('-') ? 1 : 0);
    const char* const first = at;
    const char* const end = text.data() + text.size();
    const char* mark = nullptr;
    std::uint64_t digits = 0;
    for (; at != end; ++at) {
        if (is_digit(*at)) {
            digits = digits * 10 + (*at - '0');
        } else if ((*at == '.' || *at == ',') && mark == nullptr) {
            mark = at;
        } else {
            return std::nullopt;
        }
    }
    const std::size_t count = end - first - (mark != nullptr ? 1 : 0);
    if (count == 0 || count > exact_digits) {
        return std::nullopt;
    }
    const auto size = static_cast<std::int64_t>(digits);
    const auto whole = static_cast<double>(first == text.data() ? size : -size);
    if (mark == nullptr) {
        return CellNumber{whole};
    }
    const std::size_t decimals = end - mark - 1;
    return CellNumber{whole / powers_of_ten[decimals], *mark,
                      decimals == 3 && mark != first && mark - first <= 3 && *first != '0'};
}

/// Parses any form that CellNumber describes. Returns std::nullopt if `text` is not a number.
std::optional<CellNumber> parse_cell_number(std::string_view text);

}  // namespace haof::parse
