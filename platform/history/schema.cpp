#include "history/schema.hpp"

#include <fmt/core.h>

#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

constexpr std::int64_t application_id = 0x48414f46;  // "HAOF"

// Samples are most of the file, so they are small integers in a table that only grows at its end.
constexpr std::string_view version_1 = R"sql(
CREATE TABLE runs (
    run INTEGER PRIMARY KEY, source TEXT, boot_id TEXT, profile TEXT, policy TEXT, config TEXT,
    repair_time_s REAL, time_ms INTEGER, monotonic_ns INTEGER);

CREATE TABLE samples (
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER,
    cpu INTEGER, millicelsius INTEGER, khz INTEGER, load_ppm INTEGER, cpu_milliwatts INTEGER,
    PRIMARY KEY (run, elapsed_ns, cpu)) WITHOUT ROWID;

CREATE TABLE epochs (
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER,
    cpu INTEGER, celsius REAL, utilization REAL, wear_per_s REAL,
    mttf_transient_s REAL, mttf_permanent_s REAL, mttf_s REAL,
    PRIMARY KEY (run, elapsed_ns, cpu)) WITHOUT ROWID;

CREATE TABLE plans (
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER,
    plan INTEGER PRIMARY KEY, policy TEXT, reason TEXT, mttf_s REAL);
CREATE INDEX plans_in_order ON plans (run, elapsed_ns);

CREATE TABLE copies (
    plan INTEGER, position INTEGER, copy INTEGER, task TEXT, mode TEXT, cpu INTEGER, khz INTEGER,
    PRIMARY KEY (plan, position, copy)) WITHOUT ROWID;

CREATE TABLE events (
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER,
    event INTEGER PRIMARY KEY, severity TEXT, kind TEXT, message TEXT, cpu INTEGER, task TEXT,
    mttf_before_s REAL, mttf_after_s REAL,
    mttf_transient_before_s REAL, mttf_transient_after_s REAL,
    mttf_permanent_before_s REAL, mttf_permanent_after_s REAL);
CREATE INDEX events_in_order ON events (run, elapsed_ns);

CREATE TABLE jobs (
    run INTEGER, task TEXT, position INTEGER,
    released INTEGER, ok INTEGER, recovered INTEGER, failed INTEGER, missed INTEGER, shed INTEGER,
    timed_runs INTEGER, measured_ns INTEGER, declared_ns INTEGER, longest_ns INTEGER,
    worst_share REAL,
    PRIMARY KEY (run, task)) WITHOUT ROWID;

CREATE TABLE wear (
    cpu INTEGER PRIMARY KEY, initial REAL, em REAL, tddb REAL, sm REAL,
    closed_cycling REAL, open_cycling REAL, observed_s REAL,
    residue_kelvin TEXT, quarantine_reason TEXT);

CREATE TABLE hourly_wear (
    run INTEGER, hour INTEGER, time_ms INTEGER,
    cpu INTEGER, initial REAL, em REAL, tddb REAL, sm REAL, cycling REAL,
    PRIMARY KEY (run, hour, cpu)) WITHOUT ROWID;
)sql";

/// Script n takes a file from version n to n + 1. One that has been released never changes.
constexpr std::array upgrades{version_1};

}  // namespace

int schema_version(const Database& database, const std::filesystem::path& path) {
    if (database.integer("SELECT count(*) FROM sqlite_master") == 0) {
        return 0;
    }
    const std::int64_t version = database.integer("PRAGMA user_version");
    if (database.integer("PRAGMA application_id") != application_id || version < 1) {
        throw InputError{
            fmt::format("{}: this is another program's database; choose another --state-dir",
                        printable(path.string()))};
    }
    if (version > std::ssize(upgrades)) {
        throw InputError{fmt::format(
            "{}: its schema has version {}, and this haof knows only up to {}; use a newer haof",
            printable(path.string()), version, upgrades.size())};
    }
    return static_cast<int>(version);
}

void upgrade_schema(Database& database, const std::filesystem::path& path) {
    for (int version = schema_version(database, path); version < std::ssize(upgrades); ++version) {
        database.execute(fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = {}",
                                     upgrades.at(version), application_id, version + 1));
    }
}

}  // namespace haof
