// Prints rows of values as a table, as JSON or as CSV. A command describes its columns once, and
// gets all three formats from that.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/json.hpp"
#include "cli/table.hpp"

namespace haof::inline cli {

/// Says how a table formats a value for people. JSON and CSV give the value as it is.
enum class Unit : std::uint8_t { text, count, number, seconds, celsius, mhz, watts, share, utc };

struct Column {
    std::string_view key;  ///< the name in JSON and CSV; "damage.em" nests in the object "damage"
    std::string_view heading;  ///< the name in the table; empty to leave the column out there
    Unit unit = Unit::text;
};

/// Holds one value for each column, or null where the value is not known.
using Row = std::vector<Json>;

/// Formats a cell as a table shows it.
std::string format_cell(const Json& cell, Unit unit);

/// Concatenates two lists, such as of columns, cells or options.
template <class T>
std::vector<T> operator+(std::vector<T> left, const std::vector<T>& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

/// Holds rows that are all in memory, as part of a larger result.
struct Listing {
    std::vector<Column> columns;
    std::vector<Row> rows;

    [[nodiscard]] Json json() const;
    void print_table() const;
    /// Prints the rows as a whole result, as a RowPrinter with these arguments does.
    void print(Format format, std::string_view list_key, Json::Object about = {}) const;
};

/// Prints a result that is one list of rows. JSON and CSV are printed as the rows come, in constant
/// memory, and a table is printed by finish().
class RowPrinter {
public:
    /// JSON has the members of `about`, then the rows as `list_key`. CSV repeats `about` in every
    /// row.
    RowPrinter(Format format, Json::Object about, std::string_view list_key,
               std::vector<Column> columns);

    void add(const Row& row);
    void finish() const;

private:
    Format format_;
    Json::Object about_;
    std::vector<Column> columns_;
    Table table_;
    bool first_ = true;
};

}  // namespace haof::cli
