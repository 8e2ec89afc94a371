// Reads a small CSV file of numbers, such as a time series of temperatures or the samples that
// train the soft-error model. It finds columns by their headings, and reports errors by file and
// line.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parse/csv.hpp"

namespace haof::inline parse {

/// Holds the rows of a CSV file and its name. Its errors are InputErrors of the form "FILE:LINE:
/// cause; remedy".
class NumericCsv {
public:
    /// The header is the last row before the first that has a number, or the first row if none has
    /// one. Any rows above the header are titles, and are dropped.
    NumericCsv(std::string_view text, std::string_view file);

    [[nodiscard]] bool has_header() const { return header_.has_value(); }
    [[nodiscard]] std::span<const CsvRow> rows() const { return rows_; }

    /// Finds a column by its heading in lower case with underscores, so "time_s" finds "Time (s)".
    /// Returns std::nullopt if there is none, and throws if there are two.
    [[nodiscard]] std::optional<std::size_t> column(std::string_view heading) const;
    [[nodiscard]] double number(const CsvRow& row, std::size_t column) const;

    /// Throws if a number in the column could have a thousands separator. Call it for columns whose
    /// numbers can pass 1000. `what` names the quantity in the message.
    void refuse_thousands(std::size_t column, std::string_view what) const;
    [[noreturn]] void refuse(const CsvRow& row, std::string_view cause_and_remedy) const;
    [[noreturn]] void refuse_header(std::string_view cause_and_remedy) const;

private:
    std::string file_;
    std::optional<CsvRow> header_;
    std::vector<CsvRow> rows_;
};

}  // namespace haof::parse
