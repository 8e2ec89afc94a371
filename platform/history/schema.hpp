#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "history/database.hpp"
#include "model/units.hpp"

namespace haof {

/// By Severity, as the events table spells them.
inline constexpr std::array<std::string_view, 3> severity_names{"info", "warning", "error"};

/// The version of the file's schema, or 0 for an empty file. Throws InputError for a newer
/// schema and for another program's database, and DamagedHistory where the header or the
/// definition of a table is damaged.
int schema_version(const Database& database, const std::filesystem::path& path);

/// Brings an empty or older file to the present schema, within the caller's transaction.
void upgrade_schema(Database& database, const std::filesystem::path& path);

/// Makes a file of an older version read like a present one, and leaves it as it is.
void overlay_schema(Database& database, int version);

/// A table of samples and epochs added up over equal spans, counted from the start of a run.
struct Tier {
    std::string_view table;
    Nanos span;
};

inline constexpr std::array<Tier, 3> tiers{{{"minutes", std::chrono::minutes{1}},
                                            {"hours", std::chrono::hours{1}},
                                            {"days", std::chrono::hours{24}}}};

}  // namespace haof
