// Splits comma-separated values (CSV) into rows and fields, and reads their numbers. It accepts
// what spreadsheets save in any locale, so the separator may be a semicolon or a tab, and the
// decimal mark may be a comma.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace haof::inline parse {

struct CsvRow {
    std::size_t line = 0;             ///< the line's number in the file, counted from 1
    std::vector<std::string> fields;  ///< the fields, without quotes or surrounding blanks
};

/// Splits a table at commas, semicolons or tabs, whichever its first row has. Empty rows and
/// comments are left out.
std::vector<CsvRow> parse_csv(std::string_view text);

/// Returns whether the line starts with #, unless that is a spreadsheet's error such as #N/A. Such
/// a row is corrupt, and must be reported rather than skipped.
bool is_comment(std::string_view line);

/// Splits one line into `fields`, without the blanks and quotes around them. A blank as the
/// separator stands for any run of blanks. The fields are views into `line`, and the vector is
/// reused so that a long file needs no allocation.
void split_csv_line(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Parses a finite number with a decimal point or a decimal comma. Any other text gives
/// std::nullopt.
std::optional<double> csv_number(std::string_view field);

/// Returns the first row whose number in `column` could have either a thousands separator or a
/// decimal mark, such as 3,600. Returns null if there is none, or if another row, such as 0,5,
/// shows that the mark is a decimal one.
const CsvRow* ambiguous_thousands(std::span<const CsvRow> rows, std::size_t column);

}  // namespace haof::inline parse
