#include "history/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

#include "history/schema.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"
#include "text/suggest.hpp"

namespace haof {
namespace {

namespace fs = std::filesystem;
using std::chrono::milliseconds;

[[noreturn]] void refuse_word(std::string_view kind, std::string_view word) {
    throw StorageError{fmt::format("the history holds an unknown {} {}; restore it from a copy",
                                   kind, in_quotes(word))};
}

template <class T>
T known(std::optional<T> (*named)(std::string_view), std::string_view kind, std::string_view word) {
    const std::optional<T> value = named(word);
    if (!value) {
        refuse_word(kind, word);
    }
    return *value;
}

std::optional<Severity> severity_named(std::string_view name) {
    const auto* const found = std::ranges::find(severity_names, name);
    if (found == severity_names.end()) {
        return std::nullopt;
    }
    return static_cast<Severity>(found - severity_names.begin());
}

HistoryReader required(std::optional<HistoryReader> history, const fs::path& path) {
    if (!history) {
        throw InputError{fmt::format(
            "{}: there is no history here; start haofd, or name its folder with --state-dir",
            printable(path.string()))};
    }
    return std::move(*history);
}

/// What a table of records has besides its stamps.
struct Table {
    std::string_view name;
    std::string_view columns;
    std::string_view condition;  ///< on the parameters 4 to 6: the filter's cpu, task and kind
    std::string_view id;         ///< of a record; empty where all rows of one moment make one
};

Statement& with_filter(Statement& query, const Filter& filter, const auto&... more) {
    const auto ms = [](std::optional<WallTime> time, WallTime otherwise) {
        return time.value_or(otherwise).time_since_epoch().count();
    };
    return query.with(filter.run, ms(filter.since, WallTime::min()),
                      ms(filter.until, WallTime::max()), filter.cpu, filter.task, filter.kind,
                      more...);
}

std::string matching_rows(const Table& table, const Filter& filter) {
    return fmt::format("FROM {} WHERE {} time_ms BETWEEN ?2 AND ?3 AND {}", table.name,
                       filter.run ? "run = ?1 AND" : "", table.condition);
}

/// A record's place in the order.
struct Key {
    RunId run = 0;
    std::int64_t elapsed_ns = std::numeric_limits<std::int64_t>::min();
    std::int64_t id = 0;
};

/// Walks back from the newest record, which costs the same however long the history is.
Key oldest_wanted(const Database& database, const Table& table, const Filter& filter) {
    if (!filter.last) {
        return {};
    }
    Statement walk = database.prepare(fmt::format(
        "SELECT DISTINCT run, elapsed_ns{0} {1} ORDER BY run DESC, elapsed_ns DESC{0}{2} "
        "LIMIT 1 OFFSET ?7",
        table.id.empty() ? "" : fmt::format(", {}", table.id), matching_rows(table, filter),
        table.id.empty() ? "" : " DESC"));
    if (!with_filter(walk, filter, *filter.last - 1).next()) {
        return {};
    }
    return {walk.integer(), walk.integer(), table.id.empty() ? 0 : walk.integer()};
}

/// The filter's rows in order, each starting with its stamp.
Statement select(const Database& database, const Table& table, const Filter& filter) {
    const std::string_view within_moment = table.id.empty() ? "cpu" : table.id;
    // SQLite seeks by a row value only where no column of it is also held equal.
    Statement query =
        database.prepare(fmt::format("SELECT run, elapsed_ns, time_ms, {0} {1} AND {2} AND (run, "
                                     "elapsed_ns, {3}) >= (?7, ?8, ?9) "
                                     "ORDER BY run, elapsed_ns, {3}",
                                     table.columns, matching_rows(table, filter),
                                     filter.run ? "elapsed_ns >= ?8" : "1", within_moment));
    const Key oldest = oldest_wanted(database, table, filter);
    with_filter(query, filter, oldest.run, oldest.elapsed_ns, oldest.id);
    return query;
}

Stamp take_stamp(Statement& row) {
    return {row.integer(), Nanos{row.integer()}, WallTime{milliseconds{row.integer()}}};
}

Cpu take_cpu(Statement& row) {
    return static_cast<Cpu>(row.integer());
}

std::uint64_t take_count(Statement& row) {
    return static_cast<std::uint64_t>(row.integer());
}

Seconds take_seconds(Statement& row) {
    return Seconds{row.real()};
}

/// Visits records that have a row for each core.
template <class T>
void gather(Statement rows, void (*add_row)(Statement&, T&), const Visitor<T>& visit) {
    std::optional<Stamp> open;
    T record;
    while (rows.next()) {
        const Stamp stamp = take_stamp(rows);
        if (open && (stamp.run != open->run || stamp.elapsed != open->elapsed)) {
            visit(*open, std::exchange(record, {}));
        }
        open = stamp;
        add_row(rows, record);
    }
    if (open) {
        visit(*open, record);
    }
}

void add_sample_row(Statement& row, Sample& sample) {
    CoreSample& core = sample.cores.emplace_back(CoreSample{.cpu = take_cpu(row)});
    if (!row.skip_null()) {
        core.temperature = Kelvin::from_celsius(row.real() / 1e3);
    }
    if (!row.skip_null()) {
        core.frequency = Kilohertz{row.integer()};
    }
    core.load = row.real() / 1e6;
    if (!row.skip_null()) {
        sample.cpu_watts = row.real() / 1e3;
    }
}

void add_epoch_row(Statement& row, Epoch& epoch) {
    const CoreOutlook core{take_cpu(row),     Kelvin::from_celsius(row.real()),
                           row.real(),        row.real(),
                           take_seconds(row), take_seconds(row),
                           take_seconds(row)};
    epoch.outlook.cores.push_back(core);
    epoch.outlook.mttf = std::min(epoch.outlook.mttf, core.mttf);
}

std::vector<PlannedTask> take_tasks(Statement& rows) {
    std::vector<PlannedTask> tasks;
    while (rows.next()) {
        const bool first_copy = rows.integer() == 0;
        PlannedTask task{rows.text(), known(mode_named, "mode", rows.text())};
        if (first_copy || tasks.empty()) {
            tasks.push_back(std::move(task));
        }
        if (!rows.skip_null()) {
            tasks.back().copies.push_back({take_cpu(rows), Kilohertz{rows.integer()}});
        }
    }
    return tasks;
}

Event take_event(Statement& row) {
    Event event{known(severity_named, "severity", row.text()), row.text(), row.text()};
    if (!row.skip_null()) {
        event.cpu = take_cpu(row);
    }
    event.task = row.text();
    if (!row.skip_null()) {
        event.change = MttfChange{take_seconds(row), take_seconds(row), take_seconds(row),
                                  take_seconds(row), take_seconds(row), take_seconds(row)};
    }
    return event;
}

/// From "[300.5,290]".
std::vector<double> parse_numbers(std::string_view list) {
    std::vector<double> numbers;
    const char* const end = list.data() + list.size();
    for (const char* mark = list.data(); end - mark > 2;) {
        const auto [rest, error] = std::from_chars(mark + 1, end, numbers.emplace_back());
        if (error != std::errc{}) {
            refuse_word("list of temperatures", list);
        }
        mark = rest;
    }
    return numbers;
}

}  // namespace

HistoryReader::HistoryReader(const fs::path& path) : HistoryReader(required(if_any(path), path)) {}

std::optional<HistoryReader> HistoryReader::if_any(const fs::path& path) {
    std::error_code error;
    const fs::file_type type = fs::status(path, error).type();
    if (type == fs::file_type::not_found) {
        return std::nullopt;
    }
    if (type != fs::file_type::regular) {
        throw InputError{fmt::format("{}: {}; check --state-dir", printable(path.string()),
                                     error ? error.message() : "this is not a regular file")};
    }
    Database database = Database::for_reading(path);
    if (schema_version(database, path) == 0 || database.integer("SELECT max(run) FROM runs") == 0) {
        return std::nullopt;
    }
    return HistoryReader{std::move(database)};
}

StoredRun HistoryReader::last_run() const {
    Statement row = database_.prepare(
        "SELECT run, source, boot_id, profile, policy, config, repair_time_s, time_ms, "
        "monotonic_ns FROM runs ORDER BY run DESC LIMIT 1");
    row.next();
    return {
        row.integer(),
        {known(source_named, "source", row.text()), row.text(), row.text(), row.text(), row.text(),
         take_seconds(row), WallTime{milliseconds{row.integer()}}, Instant{Nanos{row.integer()}}}};
}

std::vector<CoreWear> HistoryReader::wear() const {
    Statement rows = database_.prepare(
        "SELECT cpu, initial, em, tddb, sm, closed_cycling, open_cycling, observed_s, "
        "residue_kelvin, quarantine_reason FROM wear ORDER BY cpu");
    std::vector<CoreWear> cores;
    while (rows.next()) {
        cores.push_back({take_cpu(rows), rows.real(),
                         Damage{rows.real(), rows.real(), rows.real(), rows.real()}, rows.real(),
                         take_seconds(rows), parse_numbers(rows.text()), rows.text()});
    }
    return cores;
}

Progress HistoryReader::progress(std::optional<RunId> run) const {
    Statement rows = database_.prepare(
        "SELECT task, sum(released), sum(ok), sum(recovered), sum(failed), sum(missed), sum(shed), "
        "sum(timed_runs), sum(measured_ns), sum(declared_ns), max(longest_ns), max(worst_share) "
        "FROM jobs WHERE ?1 IS NULL OR run = ?1 GROUP BY task ORDER BY min(position), task");
    rows.with(run);
    Progress progress;
    while (rows.next()) {
        progress.tasks.push_back({rows.text(),
                                  {take_count(rows), take_count(rows), take_count(rows),
                                   take_count(rows), take_count(rows), take_count(rows)},
                                  {take_count(rows), Nanos{rows.integer()}, Nanos{rows.integer()},
                                   Nanos{rows.integer()}, rows.real()}});
    }
    return progress;
}

void HistoryReader::samples(const Filter& filter, const Visitor<Sample>& visit) const {
    constexpr Table table{"samples", "cpu, millicelsius, khz, load_ppm, cpu_milliwatts",
                          "(?4 IS NULL OR cpu = ?4)"};
    gather(select(database_, table, filter), add_sample_row, visit);
}

void HistoryReader::epochs(const Filter& filter, const Visitor<Epoch>& visit) const {
    constexpr Table table{
        "epochs",
        "cpu, celsius, utilization, wear_per_s, mttf_transient_s, mttf_permanent_s, mttf_s",
        "(?4 IS NULL OR cpu = ?4)"};
    gather(select(database_, table, filter), add_epoch_row, visit);
}

void HistoryReader::plans(const Filter& filter, const Visitor<PlanRecord>& visit) const {
    constexpr Table table{"plans", "policy, reason, mttf_s, plan", "1", "plan"};
    Statement copies = database_.prepare(
        "SELECT copy, task, mode, cpu, khz FROM copies WHERE plan = ? ORDER BY position, copy");
    for (Statement rows = select(database_, table, filter); rows.next();) {
        const Stamp stamp = take_stamp(rows);
        visit(stamp, PlanRecord{rows.text(), rows.text(), take_seconds(rows),
                                take_tasks(copies.with(rows.integer()))});
    }
}

void HistoryReader::events(const Filter& filter, const Visitor<Event>& visit) const {
    constexpr Table table{
        "events",
        "severity, kind, message, cpu, task, mttf_before_s, mttf_after_s, mttf_transient_before_s, "
        "mttf_transient_after_s, mttf_permanent_before_s, mttf_permanent_after_s",
        "(?4 IS NULL OR cpu = ?4) AND (?5 IS NULL OR task = ?5) AND (?6 IS NULL OR kind = ?6)",
        "event"};
    for (Statement rows = select(database_, table, filter); rows.next();) {
        const Stamp stamp = take_stamp(rows);
        visit(stamp, take_event(rows));
    }
}

}  // namespace haof
