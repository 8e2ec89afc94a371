// Splits comma-separated values (CSV) into rows and fields, for small tables and for long logs. It
// accepts what spreadsheets save in any locale, so the separator may be a semicolon or a tab.
#pragma once

#include <cstddef>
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

/// Returns whether the line is a comment, or holds only blanks, separators and quotes.
inline bool is_blank_or_comment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t,;\"");
    return first == std::string_view::npos ||
           (line[first] == '#' && is_comment(line.substr(first)));
}

/// Splits one line into `fields`, without the blanks and quotes around them. A blank as the
/// separator stands for any run of blanks. The fields are views into `line`, and the vector is
/// reused so that a long file needs no allocation.
void split_csv_line(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Returns the fields that split_csv_line() finds, in a vector of their own.
std::vector<std::string_view> csv_fields(std::string_view line, char separator);

}  // namespace haof::parse
