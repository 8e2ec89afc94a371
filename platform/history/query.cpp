#include "history/query.hpp"

#include <fmt/core.h>

#include <limits>

#include "base/suggest.hpp"

namespace haof::inline history {
namespace {

/// Holds a record's position in the order of the history.
struct RecordKey {
    SessionId session = 0;
    std::int64_t elapsed_ns = std::numeric_limits<std::int64_t>::min();
    std::int64_t id = std::numeric_limits<std::int64_t>::min();
};

// Wall time has no index, as it can jump. But `clocks` bounds its offset from each session's
// elapsed time, which turns the filter's times into one seek for each session. ?9 and ?10 are the
// session and the elapsed time of the first RecordKey that is wanted.
std::string matching_rows(const RecordTable& table) {
    return fmt::format(
        "FROM clocks CROSS JOIN {} AS records ON run = of_run WHERE {} AND of_run >= ?9 "
        "AND elapsed_ns BETWEEN max((?2 - most_offset_ms) * 1000000, iif(of_run = ?9, ?10, -1e19)) "
        "AND (?3 - least_offset_ms + 1) * 1000000 AND time_ms BETWEEN ?2 AND ?3 AND {}",
        table.name, matching_sessions, table.condition);
}

/// Finds the oldest of the `filter.last` newest records. It walks back from the newest record,
/// which costs the same however long the history is.
RecordKey oldest_wanted(const Database& database, const RecordTable& table, const Filter& filter) {
    RecordKey oldest;
    if (!filter.last) {
        return oldest;
    }
    const std::string id{table.id};
    Statement walk = database.prepare(fmt::format(
        "SELECT run, elapsed_ns, {} {} ORDER BY of_run DESC, elapsed_ns DESC{}",
        id.empty() ? "0" : id, matching_rows(table), id.empty() ? "" : ", " + id + " DESC"));
    with_filter(walk, filter, oldest.session, oldest.elapsed_ns);
    // If nothing matches, this saves looking through the table a second time.
    oldest.session = std::numeric_limits<SessionId>::max();
    for (std::int64_t records = 0; records < *filter.last && walk.next();) {
        const RecordKey key{walk.integer(), walk.integer(), walk.integer()};
        if (key.session != oldest.session || key.elapsed_ns != oldest.elapsed_ns ||
            key.id != oldest.id) {
            ++records;
        }
        oldest = key;
    }
    return oldest;
}

}  // namespace

Statement select(const Database& database, const RecordTable& table, const Filter& filter) {
    Statement query = database.prepare(fmt::format(
        "SELECT run, elapsed_ns, time_ms, {} {} AND (of_run > ?9 OR elapsed_ns > ?10 OR {} >= ?11) "
        "ORDER BY of_run, elapsed_ns, {}{}{}",
        table.columns, matching_rows(table), table.id.empty() ? "0" : table.id,
        table.id.empty() ? "cpu" : table.id, table.within_record.empty() ? "" : ", ",
        table.within_record));
    const RecordKey oldest = oldest_wanted(database, table, filter);
    with_filter(query, filter, oldest.session, oldest.elapsed_ns, oldest.id);
    return query;
}

RecordStamp take_stamp(Statement& row) {
    return {row.integer(), Nanos{row.integer()},
            WallTime{std::chrono::milliseconds{row.integer()}}};
}

void throw_unknown_name(std::string_view kind, std::string_view word) {
    throw CorruptHistory{fmt::format("the history holds an unknown {} {}", kind, in_quotes(word))};
}

}  // namespace haof::history
