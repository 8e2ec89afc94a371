#include "history/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "history/query.hpp"
#include "history/schema.hpp"
#include "history/wear_table.hpp"

namespace haof::inline history {
namespace {

namespace fs = std::filesystem;
using std::chrono::milliseconds;

HistoryReader required(std::optional<HistoryReader> history, const fs::path& path) {
    if (!history) {
        throw InputError{fmt::format(
            "{}: there is no history here; start haofd, or name its folder with --state-dir",
            printable(path.string()))};
    }
    return std::move(*history);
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
    const CoreEstimate core{take_cpu(row),     Kelvin::from_celsius(row.real()),
                            row.real(),        row.real(),
                            take_seconds(row), take_seconds(row),
                            take_seconds(row)};
    epoch.estimate.cores.push_back(core);
    epoch.estimate.mttf = std::min(epoch.estimate.mttf, core.mttf);
}

std::vector<PlannedTask> take_tasks(Statement& rows) {
    std::vector<PlannedTask> tasks;
    while (rows.next()) {
        const bool first_copy = rows.integer() == 0;
        PlannedTask task{rows.text(),
                         parse_stored_name<RedundancyMode>(mode_names, "mode", rows.text())};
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
    Event event{parse_stored_name<Severity>(severity_names, "severity", row.text()), row.text(),
                row.text()};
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

RecordTable events_where(std::string_view condition) {
    return {"events",
            "event, severity, kind, message, cpu, task, mttf_before_s, mttf_after_s, "
            "mttf_transient_before_s, mttf_transient_after_s, "
            "mttf_permanent_before_s, mttf_permanent_after_s",
            condition, "event"};
}

void visit_events(Statement rows, const Visitor<Event>& visit) {
    while (rows.next()) {
        RecordStamp stamp = take_stamp(rows);
        stamp.number = rows.integer();
        visit(stamp, take_event(rows));
    }
}

}  // namespace

HistoryReader::HistoryReader(const fs::path& path)
    : HistoryReader(required(open_if_exists(path), path)) {}

std::optional<HistoryReader> HistoryReader::open_if_exists(const fs::path& path) {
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
    const int version = schema_version(database, path);
    if (version == 0 || database.integer("SELECT max(run) FROM runs") == 0) {
        return std::nullopt;
    }
    overlay_schema(database, version);
    return HistoryReader{std::move(database)};
}

HistoryReader HistoryReader::from_serialized(std::string_view serialized) {
    Database database = Database::in_memory(serialized);
    overlay_schema(database, schema_version(database, "haofd's reply"));
    return HistoryReader{std::move(database)};
}

StoredSession HistoryReader::last_session() const {
    const std::vector<StoredSession> last = sessions({.last = 1});
    if (last.empty()) {
        throw CorruptHistory{"the history has lost the entry of its last run"};
    }
    return last.front();
}

std::vector<StoredSession> HistoryReader::sessions(const Filter& filter) const {
    Statement rows = database_.prepare(
        fmt::format("SELECT run, source, boot_id, profile, policy, config, repair_time_s, time_ms, "
                    "monotonic_ns, lasted_ns, most_offset_ms, most_offset_ms + lasted_ns / 1000000 "
                    "FROM clocks CROSS JOIN runs ON run = of_run WHERE {} "
                    "AND least_offset_ms <= ?3 ORDER BY of_run DESC LIMIT ?9",
                    matching_sessions));
    with_filter(rows, filter, filter.last.value_or(-1));
    std::vector<StoredSession> sessions;
    while (rows.next()) {
        sessions.push_back(
            {rows.integer(),
             {parse_stored_name<Source>(source_names, "source", rows.text()), rows.text(),
              rows.text(), rows.text(), rows.text(), take_seconds(rows),
              WallTime{milliseconds{rows.integer()}}, Instant{Nanos{rows.integer()}}},
             Nanos{rows.integer()},
             WallTime{milliseconds{rows.integer()}},
             WallTime{milliseconds{rows.integer()}}});
    }
    std::ranges::reverse(sessions);
    return sessions;
}

std::vector<CoreWear> HistoryReader::wear() const {
    WearRows rows = read_wear_rows(database_);
    if (rows.has_corrupt_row) {
        throw CorruptHistory{"a core's wear in the history is damaged"};
    }
    return std::move(rows.valid);
}

void HistoryReader::samples(const Filter& filter, const Visitor<Sample>& visit) const {
    constexpr RecordTable table{"samples", "cpu, millicelsius, khz, load_ppm, cpu_milliwatts",
                                "(?4 IS NULL OR cpu = ?4)"};
    visit_by_core(select(database_, table, filter), add_sample_row, visit);
}

void HistoryReader::epochs(const Filter& filter, const Visitor<Epoch>& visit) const {
    constexpr RecordTable table{
        "epochs",
        "cpu, celsius, utilization, wear_per_s, mttf_transient_s, mttf_permanent_s, mttf_s",
        "(?4 IS NULL OR cpu = ?4)"};
    visit_by_core(select(database_, table, filter), add_epoch_row, visit);
}

void HistoryReader::plans(const Filter& filter, const Visitor<PlanRecord>& visit) const {
    constexpr RecordTable table{"plans", "plan, policy, reason, mttf_s", "1", "plan"};
    Statement copies = database_.prepare(
        "SELECT copy, task, mode, cpu, khz FROM copies WHERE plan = ? ORDER BY position, copy");
    for (Statement rows = select(database_, table, filter); rows.next();) {
        RecordStamp stamp = take_stamp(rows);
        stamp.number = rows.integer();
        visit(stamp, PlanRecord{rows.text(), rows.text(), take_seconds(rows),
                                take_tasks(copies.with(stamp.number))});
    }
}

void HistoryReader::events(const Filter& filter, const Visitor<Event>& visit) const {
    const RecordTable table = events_where(
        "(?4 IS NULL OR cpu = ?4) AND (?5 IS NULL OR task = ?5) AND (?6 IS NULL OR kind = ?6) "
        "AND (?8 IS NULL OR event > ?8)");
    visit_events(select(database_, table, filter), visit);
}

void HistoryReader::latest_events(SessionId session, const Visitor<Event>& visit) const {
    const RecordTable table = events_where(
        "event IN (SELECT max(event) FROM events WHERE run = ?1 AND mttf_before_s IS NULL "
        "GROUP BY kind, task)");
    visit_events(select(database_, table, {.session = session}), visit);
}

std::optional<WallTime> HistoryReader::samples_pruned_until() const {
    Statement row = database_.prepare(
        "SELECT oldest.time_ms FROM (SELECT * FROM samples ORDER BY run, elapsed_ns LIMIT 1) "
        "oldest "
        "WHERE EXISTS (SELECT 1 FROM hours WHERE samples > 0 AND "
        "(run, elapsed_ns + 3600000000000) <= (oldest.run, oldest.elapsed_ns))");
    return row.next() ? std::optional{WallTime{milliseconds{row.integer()}}} : std::nullopt;
}

void HistoryReader::copy_to(const fs::path& path) const {
    database_.prepare("VACUUM main INTO ?").execute(fs::absolute(path).string());
}

}  // namespace haof::history
