#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "history/database.hpp"

namespace haof {

/// By Severity, as the events table spells them.
inline constexpr std::array<std::string_view, 3> severity_names{"info", "warning", "error"};

/// The version of the file's schema, or 0 for an empty file. Throws InputError for a newer
/// schema and for another program's database.
int schema_version(const Database& database, const std::filesystem::path& path);

/// Brings an empty or older file to the present schema, within the caller's transaction.
void upgrade_schema(Database& database, const std::filesystem::path& path);

}  // namespace haof
