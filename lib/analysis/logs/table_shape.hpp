// The first stage of reading a CSV log. From the first lines of the file it guesses the separator,
// the header and the line on which the data starts.

#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/logs/line_reader.hpp"

namespace haof::inline analysis {

/// table_shape() leaves `rows` empty for a wider table, which the reader then refuses.
inline constexpr std::size_t max_log_columns = 4096;

/// Where a table lies in a file, among titles, notes and empty rows.
struct TableShape {
    char separator = ',';  ///< for split_csv_line()
    /// The headings, which are empty strings if there is no header.
    std::vector<std::string> names;
    /// These are the numbers of the header's lines, a row of units included. The data starts on
    /// line `first_row`.
    std::vector<std::size_t> header_lines;
    std::size_t first_row = 0;
    /// These are the first rows of data, with a cell for each column. The cells point into the
    /// lines.
    std::vector<std::vector<std::string_view>> rows;
};

/// Guesses the shape from a file's first lines. Returns std::nullopt if they have no row of
/// numbers.
std::optional<TableShape> table_shape(std::span<const Line> head);

}  // namespace haof::analysis
