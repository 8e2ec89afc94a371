// The second stage of reading a CSV log, after table_shape.hpp. It parses the first cells of each
// column and settles their decimal mark and unit.

#pragma once

#include "analysis/logs/column_name.hpp"
#include "analysis/logs/table_shape.hpp"
#include "analysis/logs/trace_options.hpp"
#include "parse/timestamp.hpp"

namespace haof::inline analysis {

/// A column of a table, judged by its name and its first rows.
struct TableColumn {
    std::size_t index = 0;
    std::string title;  ///< its heading, or else a name such as "column 2"
    std::string cell_unit;
    ColumnName name;  ///< its heading, followed by the unit written in its cells
    /// At most one of these lists is filled. Both are empty for a column of text or of empty cells.
    std::vector<double> numbers;
    std::vector<LogTimestamp> stamps;
};

/// How the cells of a column become seconds, kelvin, a share or megahertz.
struct ColumnDecoder {
    std::size_t column = 0;
    std::string title;
    std::string cell_unit;
    LogUnit unit;
    /// This is true if the unit was guessed from the size of the first values.
    bool is_assumed = false;
};

/// Returns the first unambiguous decimal mark in the first rows, or 0 if there is none.
char decimal_mark_of(const TableShape& shape);

std::vector<TableColumn> columns_of(const TableShape& shape, char decimal_mark);

/// Returns the column's decoder. The unit comes from --unit, or else from the heading, or else is
/// guessed from the values, and a guess is added to `notes`. Throws InputError if the values fit
/// several units.
ColumnDecoder decoder_of(const TableColumn& column, Measure measure, const TraceOptions& options,
                         std::vector<std::string>& notes);

}  // namespace haof::analysis
