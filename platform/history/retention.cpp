#include "history/retention.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/format.hpp"
#include "history/session.hpp"
#include "posix/clock.hpp"

namespace haof::inline history {
namespace {

using namespace std::chrono_literals;

// These are shares of the size limit. What is left over is for one batch, first in the log and then
// in the file.
constexpr double records_share = 0.8;
constexpr double log_share = 0.1;

constexpr std::int64_t most_rows_at_once = 4000;

/// Describes a group of tables that is pruned as one. `table` is its main table.
struct TableGroup {
    std::string_view table;
    double share = 0;  ///< its share of the records' bytes, once all groups are full
    std::string_view time_column = "elapsed_ns";
    /// The table is cut only at multiples of this, so that the next tier takes over without a gap
    /// or an overlap.
    std::int64_t granularity = 1;
};

/// This group holds the sessions and every table that has no group of its own.
constexpr std::string_view sessions_group = "runs";

constexpr std::array table_groups{TableGroup{"samples", 0.36},
                                  TableGroup{"epochs", 0.07},
                                  TableGroup{"minutes", 0.18, "elapsed_ns", Nanos{1h}.count()},
                                  TableGroup{"hours", 0.12, "elapsed_ns", Nanos{24h}.count()},
                                  TableGroup{"days", 0.04},
                                  TableGroup{"events", 0.08},
                                  TableGroup{"plans", 0.02},
                                  TableGroup{"faulty_runs", 0.03},
                                  TableGroup{"job_marks", 0.02},
                                  TableGroup{"daily_job_marks", 0.02},
                                  TableGroup{"hourly_wear", 0.02, "hour"},
                                  TableGroup{sessions_group, 0.04}};

std::string_view group_of(std::string_view table) {
    if (table == "copies") {
        return "plans";
    }
    return std::ranges::find(table_groups, table, &TableGroup::table) == table_groups.end()
               ? sessions_group
               : table;
}

std::int64_t file_bytes(const Database& database) {
    return database.integer("PRAGMA page_count") * database.integer("PRAGMA page_size");
}

std::int64_t used_bytes(const Database& database) {
    return (database.integer("PRAGMA page_count") - database.integer("PRAGMA freelist_count")) *
           database.integer("PRAGMA page_size");
}

/// Deletes about the oldest `rows` rows, or half of them where there are few, but never the newest.
/// Returns whether any row was deleted.
bool prune_oldest(const Database& database, const TableGroup& group, std::int64_t rows) {
    Statement cut = database.prepare(fmt::format(
        "SELECT * FROM (SELECT run, {1} / {2} * {2} + {2} FROM {0} ORDER BY run, {1} LIMIT 1 "
        "OFFSET "
        "(SELECT count(*) / 2 FROM (SELECT 1 FROM {0} LIMIT ?))) UNION ALL "
        "SELECT * FROM (SELECT run, {1} / {2} * {2} FROM {0} ORDER BY run DESC, {1} DESC LIMIT 1) "
        "ORDER BY 1, 2",
        group.table, group.time_column, group.granularity));
    if (!cut.with(2 * rows).next()) {
        return false;
    }
    const SessionId session = cut.integer();
    const std::int64_t time = cut.integer();
    cut.with();
    const std::string older =
        fmt::format("FROM {} WHERE (run, {}) < (?, ?)", group.table, group.time_column);
    if (group.table == "plans") {
        database.prepare("DELETE FROM copies WHERE plan IN (SELECT plan " + older + ")")
            .execute(session, time);
    }
    database.prepare("DELETE " + older).execute(session, time);
    return database.changes() > 0;
}

/// Deletes the briefest sessions, since a daemon that is restarted every few seconds must not push
/// out years of history. Only sessions of less than a day go, so no day of wear does.
bool prune_brief_sessions(const Database& database, TableSizes& sizes) {
    constexpr std::string_view briefest =
        "(SELECT of_run FROM clocks WHERE lasted_ns < 86400e9 AND "
        "of_run < (SELECT max(of_run) FROM clocks) ORDER BY lasted_ns, of_run LIMIT 200)";
    sizes.charge_to("copies");
    database
        .prepare(fmt::format(
            "DELETE FROM copies WHERE plan IN (SELECT plan FROM plans WHERE run IN {})", briefest))
        .execute();
    std::vector<std::string_view> tables{"jobs", "daily_wear", "recent_runs"};
    std::ranges::transform(table_groups, std::back_inserter(tables), &TableGroup::table);
    for (const std::string_view table : tables) {
        sizes.charge_to(table);
        database.prepare(fmt::format("DELETE FROM {} WHERE run IN {}", table, briefest)).execute();
    }
    database.prepare(fmt::format("DELETE FROM clocks WHERE of_run IN {}", briefest)).execute();
    return database.changes() > 0;
}

std::vector<TableGroup> fullest_first(const Database& database) {
    std::vector<std::pair<double, TableGroup>> fullness;
    fullness.reserve(table_groups.size());
    Statement size = database.prepare("SELECT bytes FROM shelves WHERE shelf = ?");
    for (const TableGroup& group : table_groups) {
        fullness.emplace_back(size.with(group.table).next() ? size.real() / group.share : 0, group);
    }
    std::ranges::sort(fullness, std::greater{}, [](const auto& each) { return each.first; });
    std::vector<TableGroup> sorted;
    std::ranges::transform(fullness, std::back_inserter(sorted),
                           [](const auto& each) { return each.second; });
    return sorted;
}

std::int64_t share_of(std::int64_t bytes, double share) {
    return static_cast<std::int64_t>(static_cast<double>(bytes) * share);
}

}  // namespace

TableSizes::TableSizes(const Database& database)
    : database_(database), used_bytes_(used_bytes(database)) {}

void TableSizes::charge_to(std::string_view table) {
    if (table == table_) {
        return;
    }
    const std::int64_t now = used_bytes(database_);
    if (const std::int64_t growth = now - std::exchange(used_bytes_, now); growth != 0) {
        database_
            .prepare(
                "INSERT INTO shelves VALUES (?1, ?2) "
                "ON CONFLICT (shelf) DO UPDATE SET bytes = max(bytes + ?2, 0)")
            .execute(group_of(table_), growth);
    }
    table_ = table;
}

void Retention::limit_log() {
    const std::int64_t limit = share_of(max_bytes_, log_share);
    // A page that changes often, or is freed and used again, reaches the file once for each log.
    const std::int64_t usual = std::min<std::int64_t>(limit / 2, 12'000'000);
    database_.execute(fmt::format("PRAGMA wal_autocheckpoint = {}; PRAGMA journal_size_limit = {}",
                                  usual / database_.integer("PRAGMA page_size"), usual * 3 / 2));
    std::error_code error;
    const std::uintmax_t log = std::filesystem::file_size(path_.string() + "-wal", error);
    if (!error && std::cmp_greater(log, limit) &&
        database_.integer("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
        throw StorageError{fmt::format("{}: another program has been reading it for too long",
                                       printable(path_.string()))};
    }
}

void Retention::prune(Nanos time_limit) {
    const std::int64_t allowed = share_of(max_bytes_, records_share);
    for (const Instant deadline = monotonic_now() + time_limit; used_bytes(database_) > allowed;) {
        limit_log();
        if (!prune_once() || monotonic_now() > deadline) {
            return;
        }
    }
    // Freed pages are used again, so the file is this large only after the cap was lowered.
    if (file_bytes(database_) > share_of(max_bytes_, 1 - log_share)) {
        database_.execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
    }
}

bool Retention::prune_once() {
    const std::int64_t rows = std::min(max_bytes_ / 16'000, most_rows_at_once);
    database_.execute("BEGIN IMMEDIATE");
    TableSizes sizes{database_};
    const bool pruned = std::ranges::any_of(fullest_first(database_), [&](const TableGroup& group) {
        sizes.charge_to(group.table);
        return group.table == sessions_group
                   ? prune_brief_sessions(database_, sizes)
                   : prune_oldest(database_, group, group.table == "plans" ? rows / 20 : rows);
    });
    sizes.finish();
    database_.execute("COMMIT");
    return pruned;
}

}  // namespace haof::history
