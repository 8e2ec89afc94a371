#include "analysis/logs/truncated_cell.hpp"

#include <algorithm>
#include <cmath>

#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

/// Fewer cells may have the same number of decimals by chance.
constexpr std::size_t cells_that_set_a_format = 3;

/// Returns the number of decimals plus one for the mark, or 0 if the cell has no mark.
std::size_t length_from_mark(std::string_view cell) {
    return cell.size() - std::min(cell.find_last_of(".,"), cell.size());
}

double magnitude_of(std::string_view cell) {
    return std::abs(parse_cell_number(cell).value_or(CellNumber{}).value);
}

}  // namespace

bool is_truncated(std::string_view cell, std::string_view before,
                  std::span<const std::string> first) {
    if (cell.size() >= before.size()) {
        return false;
    }
    const std::size_t decimals = length_from_mark(before);
    const bool has_format = first.size() >= cells_that_set_a_format &&
                            std::ranges::all_of(first, [&](std::string_view other) {
                                return length_from_mark(other) == decimals;
                            });
    if (cell.ends_with('.') || cell.ends_with(',') ||
        (has_format && length_from_mark(cell) < decimals)) {
        return true;
    }
    const std::size_t whole_digits = before.size() - decimals;
    if (length_from_mark(cell) > 0 || cell.size() >= whole_digits) {
        return false;
    }
    const double size = magnitude_of(cell);
    const double completed = size * std::pow(10.0, static_cast<double>(whole_digits - cell.size()));
    return std::abs(completed - magnitude_of(before)) < magnitude_of(before) - size &&
           std::ranges::all_of(first,
                               [&](std::string_view other) { return size < magnitude_of(other); });
}

}  // namespace haof::analysis
