// Keeps the history under its size limit by deleting the oldest rows. The tables form groups, each
// with a share of the limit, and the group that is furthest over its share is pruned first. The SQL
// table `shelves` holds the groups' sizes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "base/units.hpp"
#include "history/database.hpp"

namespace haof::inline history {

/// Keeps count of the bytes in each table group. SQLite can only tell a table's size by reading all
/// of it, so each change in the file's size is charged to the group that is being written instead.
class TableSizes {
public:
    explicit TableSizes(const Database& database);

    /// Charges the changes since the last call to the previous group, and charges those from now on
    /// to the group of `table`.
    void charge_to(std::string_view table);
    void finish() { charge_to({}); }

private:
    const Database& database_;
    std::string_view table_;
    std::int64_t used_bytes_;
};

/// Keeps the total size of a history's files under a limit.
class Retention {
public:
    Retention(Database& database, std::filesystem::path path, std::int64_t max_bytes)
        : database_(database), path_(std::move(path)), max_bytes_(max_bytes) {}

    /// Bounds the size of the write-ahead log. Call this before a transaction. Throws StorageError
    /// if a reader keeps the log from being emptied.
    void limit_log();

    /// Prunes the table groups that are furthest over their shares, for about `time_limit` at most.
    /// Call this after a transaction.
    void prune(Nanos time_limit);

private:
    bool prune_once();

    Database& database_;
    std::filesystem::path path_;
    std::int64_t max_bytes_;
};

}  // namespace haof::history
