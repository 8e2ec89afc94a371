#include "parse/number.hpp"

#include <cmath>
#include <string>

namespace haof::inline parse {
namespace {

constexpr std::size_t longest_unit = 12;

/// Returns `text` with ASCII in place of the typographic minus and of no-break and thin spaces.
std::string in_ascii(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, char>, 4> replacements{
        {{"\u2212", '-'}, {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '}}};
    std::string ascii{text};
    for (const auto& [from, to] : replacements) {
        for (std::size_t at = 0; (at = ascii.find(from, at)) != std::string::npos;) {
            ascii.replace(at, from.size(), 1, to);
        }
    }
    return ascii;
}

/// Removes each `separator` from `number` and returns true, if all of them separate thousands.
bool remove_thousands_separators(std::string& number, char separator) {
    const std::size_t first = number.find(separator);
    const std::size_t lead = number.find_first_not_of("+-");
    if (first == std::string::npos || first == lead || first - lead > 3 || number[lead] == '0') {
        return false;
    }
    std::size_t at = first;
    while (at < number.size() && number[at] == separator) {
        if (std::min(number.find_first_not_of("0123456789", at + 1), number.size()) != at + 4) {
            return false;
        }
        at += 4;
    }
    if (number.find(separator, at) != std::string::npos) {
        return false;
    }
    std::erase(number, separator);
    return true;
}

std::optional<CellNumber> parse_formatted_number(std::string_view text) {
    std::string number = in_ascii(text);
    char mark = 0;
    if (std::ranges::count(number, '.') + std::ranges::count(number, ',') > 1) {
        const char separator = number[number.find_first_of(".,")];
        if (!remove_thousands_separators(number, separator)) {
            return std::nullopt;
        }
        mark = separator == '.' ? ',' : '.';
    } else if (!remove_thousands_separators(number, ' ') &&
               !remove_thousands_separators(number, '\'')) {
        if (const std::optional<CellNumber> cell = parse_plain_number(number)) {
            return cell;
        }
    }
    const std::size_t at = number.find_first_of(".,");
    const std::optional<double> value = csv_number(number);
    return value ? std::optional{CellNumber{*value, at == std::string::npos ? mark : number[at]}}
                 : std::nullopt;
}

}  // namespace

std::optional<double> csv_number(std::string_view field) {
    std::string with_point{field.substr(field.starts_with('+') ? 1 : 0)};
    std::ranges::replace(with_point, ',', '.');
    const std::optional<double> number = parse_number<double>(with_point);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

bool may_be_thousands(std::string_view field) {
    const std::size_t mark = field.find_first_of(".,");
    return mark >= 1 && mark <= 3 && field.front() != '0' && field.size() == mark + 4;
}

std::optional<CellNumber> parse_cell_number(std::string_view text) {
    if (const std::optional<CellNumber> cell = parse_plain_number(text)) {
        return cell;
    }
    const std::size_t length = text.find_last_of("0123456789") + 1;
    std::string_view unit = text.substr(length);
    unit.remove_prefix(std::min(unit.find_first_not_of(' '), unit.size()));
    if (length == 0 || unit.size() > longest_unit || unit.find_first_of("-+.,:;)") != unit.npos) {
        return std::nullopt;
    }
    std::optional<CellNumber> cell = parse_plain_number(text.substr(0, length));
    if (!cell) {
        cell = parse_formatted_number(text.substr(0, length));
    }
    if (cell) {
        cell->unit = unit;
    }
    return cell;
}

}  // namespace haof::parse
