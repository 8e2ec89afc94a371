// The third stage of reading a CSV log, after table_columns.hpp. It decides which column is the
// time, and which ones give each core's temperature, load and frequency.

#pragma once

#include "analysis/logs/table_columns.hpp"
#include "model/system.hpp"

namespace haof::inline analysis {

/// The columns that give the time of a table's rows.
struct TimeSource {
    std::optional<ColumnDecoder> count;  ///< the column, if it holds a plain number of some unit
    /// Otherwise these columns hold the time: one timestamp, or a date and a time of day.
    std::vector<std::size_t> stamp_columns;
    std::vector<LogTimestamp> first_stamps;
};

/// The columns that describe one core, or several cores that share them.
struct ColumnGroup {
    std::vector<CoreIndex> cores;
    ColumnDecoder temperature;
    std::optional<ColumnDecoder> load;
    std::optional<ColumnDecoder> frequency;
};

/// The meaning of a table's columns.
struct TableLayout {
    std::optional<TimeSource> time;  ///< std::nullopt if the user gave an interval
    /// This is set for a table with a row for each core, such as `haofctl history --csv` prints.
    std::optional<std::size_t> cpu_column;
    std::vector<ColumnGroup> groups;
    std::vector<std::string> notes;
};

/// Chooses the columns. Throws InputError, which names what is ambiguous and the flag that settles
/// it.
TableLayout table_layout(std::span<const TableColumn> columns, const System& system,
                         const TraceOptions& options);

}  // namespace haof::analysis
