// Checks and upgrades the version of the history's schema, for the reader and the writer. It also
// names the tables of summaries. The SQL itself is in schema_scripts.cpp.
#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "base/units.hpp"
#include "history/database.hpp"

namespace haof::inline history {

/// These are the names that the events table uses, indexed by Severity.
inline constexpr std::array<std::string_view, 3> severity_names{"info", "warning", "error"};

/// Returns the version of the file's schema, or 0 for an empty file. Throws InputError for a newer
/// schema and for another program's database, and CorruptHistory if the header or the definition of
/// a table is corrupt.
int schema_version(const Database& database, const std::filesystem::path& path);

/// Brings an empty or older file to the newest schema, within the caller's transaction.
void upgrade_schema(Database& database, const std::filesystem::path& path);

/// Makes a file of an older version read like one of the newest, without changing the file.
void overlay_schema(Database& database, int version);

/// Names a table of summaries: samples and epochs added up over equal spans, which count from the
/// start of a session.
struct Tier {
    std::string_view table;
    Nanos span;
};

inline constexpr std::array<Tier, 3> tiers{{{"minutes", std::chrono::minutes{1}},
                                            {"hours", std::chrono::hours{1}},
                                            {"days", std::chrono::hours{24}}}};

}  // namespace haof::history
