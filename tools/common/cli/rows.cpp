#include "cli/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/format.hpp"

namespace haof::inline cli {
namespace {

std::string format_cell_number(double number, Unit unit) {
    switch (unit) {
        case Unit::seconds:
            return std::isinf(number) ? "inf" : readable(Seconds{number});
        case Unit::celsius:
            return readable(Kelvin::from_celsius(number));
        case Unit::mhz:
            return fmt::format("{:.1f} MHz", number);
        case Unit::watts:
            return fmt::format("{:.2f} W", number);
        case Unit::share:
            return fmt::format("{:.1f}%", 100 * number);
        case Unit::count:
            return fmt::format("{:.0f}", number);
        default:
            return fmt::format("{:.3g}", number);
    }
}

Table table_for(std::span<const Column> columns) {
    std::vector<Table::Heading> headings;
    for (const auto& [key, heading, unit] : columns) {
        if (!heading.empty()) {
            headings.push_back({std::string{heading}, unit != Unit::text && unit != Unit::utc});
        }
    }
    return Table{std::move(headings)};
}

std::vector<std::string> table_cells(std::span<const Column> columns, const Row& row) {
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (!columns[i].heading.empty()) {
            cells.push_back(format_cell(row[i], columns[i].unit));
        }
    }
    return cells;
}

Json json_object(std::span<const Column> columns, const Row& row) {
    Json::Object object;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string_view key = columns[i].key;
        const std::size_t dot = key.find('.');
        if (dot == std::string_view::npos) {
            object.emplace_back(key, row[i]);
            continue;
        }
        if (object.empty() || object.back().first != key.substr(0, dot)) {
            object.emplace_back(key.substr(0, dot), Json::Object{});
        }
        std::get<Json::Object>(object.back().second.value)
            .emplace_back(key.substr(dot + 1), row[i]);
    }
    return object;
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
std::string csv_text(std::string_view raw) {
    std::string text = printable(raw);
    const std::size_t first = text.find_first_not_of(' ');
    if (first != std::string::npos && first == text.find_first_of("=+-@")) {
        text.insert(0, "'");
    }
    if (text.find_first_of("\",; ") == std::string::npos) {
        return text;
    }
    std::string quoted;
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return '"' + quoted + '"';
}

std::string csv_cell(const Json& cell) {
    if (const auto* text = std::get_if<std::string>(&cell.value)) {
        return csv_text(*text);
    }
    const std::optional<double> number = cell.number();
    return number ? fmt::format("{}", *number) : cell.is_null() ? "" : to_text(cell);
}

void print_csv_header(std::span<const Column> columns, const Json::Object& about) {
    std::vector<std::string> names;
    for (const Column& column : columns) {
        std::ranges::replace(names.emplace_back(csv_text(column.key)), '.', '_');
    }
    for (const auto& [key, value] : about) {
        names.push_back(key);
    }
    fmt::print("{}\n", fmt::join(names, ","));
}

void print_csv_row(const Row& row, const Json::Object& about) {
    std::vector<std::string> cells;
    std::ranges::transform(row, std::back_inserter(cells), csv_cell);
    for (const auto& [key, value] : about) {
        cells.push_back(csv_cell(value));
    }
    fmt::print("{}\n", fmt::join(cells, ","));
}

}  // namespace

std::string format_cell(const Json& cell, Unit unit) {
    if (const auto* text = std::get_if<std::string>(&cell.value)) {
        // 2026-01-31T12:00:00.000Z is easier on the eye as 2026-01-31 12:00:00.
        return unit == Unit::utc ? text->substr(0, 10) + ' ' + text->substr(11, 8) : *text;
    }
    const std::optional<double> number = cell.number();
    if (const auto* flag = std::get_if<bool>(&cell.value)) {
        return *flag ? "yes" : "no";
    }
    return number ? format_cell_number(*number, unit) : cell.is_null() ? "-" : to_text(cell);
}

Json Listing::json() const {
    Json::List objects;
    for (const Row& row : rows) {
        objects.push_back(json_object(columns, row));
    }
    return objects;
}

void Listing::print_table() const {
    Table table = table_for(columns);
    for (const Row& row : rows) {
        table.add(table_cells(columns, row));
    }
    table.print();
}

void Listing::print(Format format, std::string_view list_key, Json::Object about) const {
    RowPrinter printer{format, std::move(about), list_key, columns};
    std::ranges::for_each(rows, [&](const Row& row) { printer.add(row); });
    printer.finish();
}

RowPrinter::RowPrinter(Format format, Json::Object about, std::string_view list_key,
                       std::vector<Column> columns)
    : format_(format),
      about_(std::move(about)),
      columns_(std::move(columns)),
      table_(table_for(columns_)) {
    if (format_ == Format::csv) {
        print_csv_header(columns_, about_);
    } else if (format_ == Format::json) {
        fmt::print("{{");
        for (const auto& [key, value] : about_) {
            fmt::print("\"{}\":{},", key, to_text(value));
        }
        fmt::print("\"{}\":[", list_key);
    }
}

void RowPrinter::add(const Row& row) {
    if (format_ == Format::csv) {
        print_csv_row(row, about_);
    } else if (format_ == Format::json) {
        fmt::print("{}\n{}", first_ ? "" : ",", to_text(json_object(columns_, row)));
    } else {
        table_.add(table_cells(columns_, row));
    }
    first_ = false;
}

void RowPrinter::finish() const {
    if (format_ == Format::json) {
        fmt::print("]}}\n");
    } else if (format_ == Format::table && first_) {
        fmt::print("There are no such records.\n");
    } else if (format_ == Format::table) {
        table_.print();
    }
}

}  // namespace haof::cli
