#include "history/schema.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "history/schema_scripts.hpp"

namespace haof::inline history {
namespace {

constexpr std::int64_t application_id = 0x48414f46;  // "HAOF"

/// Holds the definitions of a database's tables, views and indexes, without their white space.
using Definitions = std::set<std::string>;

Definitions definitions_in(const Database& database) {
    Definitions definitions;
    Statement rows = database.prepare(
        "SELECT type || name || tbl_name || sql FROM main.sqlite_master "
        "WHERE name NOT GLOB 'sqlite_*'");
    while (rows.next()) {
        std::string definition = rows.text();
        std::erase_if(definition, [](char letter) { return letter == ' ' || letter == '\n'; });
        definitions.insert(std::move(definition));
    }
    return definitions;
}

/// Returns the definitions that an intact history of this version has. Version 0 has none.
const Definitions& definitions_of(std::int64_t version) {
    // The list is never destroyed, since the history thread may outlive main().
    static const auto& by_version = *[] {
        auto* list = new std::vector<Definitions>(1);
        Database database = Database::in_memory();
        for (int older = 0; older < newest_schema; ++older) {
            database.execute(upgrade_script(older));
            list->push_back(definitions_in(database));
        }
        return list;
    }();
    return by_version.at(version);
}

/// Holds the application id and the schema version from the file's header.
struct FileIdentity {
    std::int64_t application = 0;
    std::int64_t version = 0;

    [[nodiscard]] int bits_from(const FileIdentity& other) const {
        return std::popcount(static_cast<std::uint32_t>(application ^ other.application)) +
               std::popcount(static_cast<std::uint32_t>(version ^ other.version));
    }
};

/// Returns whether the definitions are exactly those of a known version, while the header differs
/// from that version's by one bit. Neither a newer haof nor another program would leave such a
/// file.
bool has_flipped_bit(const FileIdentity& identity, const Definitions& definitions) {
    for (int version = 1; version <= newest_schema; ++version) {
        if (definitions == definitions_of(version)) {
            return identity.bits_from({application_id, version}) == 1;
        }
    }
    return false;
}

}  // namespace

int schema_version(const Database& database, const std::filesystem::path& path) {
    const std::string file = printable(path.string());
    if (database.has_unknown_format()) {
        throw CorruptHistory{file + ": its header names no format that SQLite writes"};
    }
    const Definitions definitions = definitions_in(database);
    const FileIdentity identity{database.integer("PRAGMA application_id"),
                                database.integer("PRAGMA user_version")};
    if (definitions.empty() && identity.application != application_id) {
        return 0;
    }
    if (has_flipped_bit(identity, definitions)) {
        throw CorruptHistory{file + ": a bit of the version or the id in its header has flipped"};
    }
    if (identity.application != application_id || identity.version < 1) {
        throw InputError{file + ": this is another program's database; choose another --state-dir"};
    }
    if (identity.version > newest_schema) {
        throw InputError{fmt::format(
            "{}: its schema has version {}, and this haof knows only up to {}; use a newer haof",
            file, identity.version, newest_schema)};
    }
    // An index or a view that the user has added does no harm.
    if (!std::ranges::includes(definitions, definitions_of(identity.version))) {
        throw CorruptHistory{
            fmt::format("{}: its tables are not those of version {}", file, identity.version)};
    }
    return static_cast<int>(identity.version);
}

void upgrade_schema(Database& database, const std::filesystem::path& path) {
    for (int version = schema_version(database, path); version < newest_schema; ++version) {
        database.execute(fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = {}",
                                     upgrade_script(version), application_id, version + 1));
    }
}

void overlay_schema(Database& database, int version) {
    if (version < newest_schema) {
        database.execute("PRAGMA temp_store = MEMORY;" + overlay_script(version));
    }
}

}  // namespace haof::history
