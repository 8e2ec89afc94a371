#include "parse/numeric_csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "parse/number.hpp"

namespace haof::inline parse {
namespace {

std::string plain_heading(std::string_view heading) {
    return lower_case(fmt::to_string(fmt::join(words_of(heading, " _-()[]"), "_")));
}

std::string field_of(const CsvRow& row, std::size_t column) {
    return column < row.fields.size() ? row.fields[column] : "";
}

}  // namespace

NumericCsv::NumericCsv(std::string_view text, std::string_view file)
    : file_(printable(file)), rows_(parse_csv(text)) {
    const auto has_number = [](const CsvRow& row) {
        return std::ranges::any_of(
            row.fields, [](const std::string& field) { return csv_number(field).has_value(); });
    };
    auto first = std::ranges::find_if(rows_, has_number);
    if (first == rows_.end() && !rows_.empty()) {
        first = rows_.begin() + 1;
    }
    if (first != rows_.begin()) {
        header_ = first[-1];
        rows_.erase(rows_.begin(), first);
    }
}

std::optional<std::size_t> NumericCsv::column(std::string_view heading) const {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; header_ && column < header_->fields.size(); ++column) {
        if (plain_heading(header_->fields[column]) == heading) {
            if (found) {
                refuse_header(fmt::format("two columns are called {}; rename one", heading));
            }
            found = column;
        }
    }
    return found;
}

double NumericCsv::number(const CsvRow& row, std::size_t column) const {
    const auto filled = [](const std::string& field) { return !field.empty(); };
    if (header_ && row.fields.size() > header_->fields.size() &&
        std::ranges::any_of(std::span{row.fields}.subspan(header_->fields.size()), filled)) {
        refuse(row, "it has more fields than the header; write numbers without commas");
    }
    const std::optional<double> number = csv_number(field_of(row, column));
    if (!number) {
        refuse(row, fmt::format("column {} needs a number, and has {}", column + 1,
                                in_quotes(field_of(row, column))));
    }
    return *number;
}

void NumericCsv::refuse_thousands(std::size_t column, std::string_view what) const {
    const auto first_with = [&](std::string_view marks) {
        return std::ranges::find_if(rows_, [&](const CsvRow& row) {
            return field_of(row, column).find_first_of(marks) != std::string::npos;
        });
    };
    // One number such as 0,5 shows that the column's mark is a decimal one.
    const bool has_decimal = std::ranges::any_of(rows_, [&](const CsvRow& row) {
        const std::string field = field_of(row, column);
        return field.find_first_of(".,") != std::string::npos && !may_be_thousands(field);
    });
    const bool both_marks = first_with(".") != rows_.end() && first_with(",") != rows_.end();
    const auto row = first_with(both_marks ? "," : ".,");
    if (row != rows_.end() && (both_marks || !has_decimal)) {
        refuse(*row, fmt::format("the {} {} may be thousands or decimals; write it without a "
                                 "thousands separator, or with a fourth decimal",
                                 what, in_quotes(field_of(*row, column))));
    }
}

void NumericCsv::refuse(const CsvRow& row, std::string_view cause_and_remedy) const {
    throw InputError{fmt::format("{}:{}: {}", file_, row.line, cause_and_remedy)};
}

void NumericCsv::refuse_header(std::string_view cause_and_remedy) const {
    refuse(header_.value_or(CsvRow{.line = 1}), cause_and_remedy);
}

}  // namespace haof::parse
