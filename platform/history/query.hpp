// Builds the SQL queries that find a Filter's rows, and reads values from those rows. It is
// internal to the history: HistoryReader's source files and the wear table share it.
#pragma once

#include <utility>

#include "base/index_of.hpp"
#include "history/reader.hpp"

namespace haof::inline history {

/// Describes a table of records. Each of its rows also has a stamp, which `columns` leaves out.
struct RecordTable {
    std::string_view name;
    std::string_view columns;
    std::string_view condition;  ///< SQL on the parameters of with_filter()
    std::string_view id;  ///< the column that numbers records; empty if one moment's rows make one
    std::string_view within_record = {};  ///< the column that orders a numbered record's rows
};

/// Binds ?1 session, ?2 since, ?3 until, ?4 cpu, ?5 task, ?6 kind, ?7 boot_id and ?8 after_event,
/// and then `more`.
Statement& with_filter(Statement& query, const Filter& filter, const auto&... more) {
    const auto ms = [](std::optional<WallTime> time, WallTime otherwise) {
        return time.value_or(otherwise).time_since_epoch().count();
    };
    return query.with(filter.session, ms(filter.since, WallTime::min()),
                      ms(filter.until, WallTime::max()), filter.cpu, filter.task, filter.kind,
                      filter.boot_id, filter.after_event, more...);
}

/// This SQL condition on the table `clocks` selects the filter's sessions, but does not test
/// `until`.
inline constexpr std::string_view matching_sessions =
    "of_run BETWEEN ifnull(?1, 0) AND ifnull(?1, 1e18) "
    "AND most_offset_ms + lasted_ns / 1000000 >= ?2 "
    "AND (?7 IS NULL OR (SELECT boot_id FROM runs WHERE run = of_run) = ?7)";

/// Returns a query for the filter's rows in order. Each row starts with its stamp.
Statement select(const Database& database, const RecordTable& table, const Filter& filter);

RecordStamp take_stamp(Statement& row);

inline Cpu take_cpu(Statement& row) {
    return static_cast<Cpu>(row.integer());
}

inline Seconds take_seconds(Statement& row) {
    return Seconds{row.real()};
}

[[noreturn]] void throw_unknown_name(std::string_view kind, std::string_view word);

/// Looks a stored name up with `named`. Throws CorruptHistory if the name is unknown.
template <class T>
T parse_stored_name(std::span<const std::string_view> names, std::string_view kind,
                    std::string_view word) {
    const std::optional<T> value = index_of<T>(names, word);
    if (!value) {
        throw_unknown_name(kind, word);
    }
    return *value;
}

/// Visits records that have a row for each core.
template <class T>
void visit_by_core(Statement rows, void (*add_row)(Statement&, T&), const Visitor<T>& visit) {
    std::optional<RecordStamp> open;
    T record;
    while (rows.next()) {
        const RecordStamp stamp = take_stamp(rows);
        if (open && (stamp.session != open->session || stamp.elapsed != open->elapsed)) {
            visit(*open, std::exchange(record, {}));
        }
        open = stamp;
        add_row(rows, record);
    }
    if (open) {
        visit(*open, record);
    }
}

}  // namespace haof::history
