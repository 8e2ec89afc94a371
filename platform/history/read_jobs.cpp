// The methods of HistoryReader that list and count jobs. Counts over a period come from
// checkpoints, which are the running totals that the writer stores every ten minutes and every day.

#include <fmt/core.h>

#include <map>

#include "history/query.hpp"

namespace haof::inline history {
namespace {

constexpr std::string_view count_columns =
    "task, released, ok, recovered, failed, missed, shed, uncompared, unpublished, "
    "timed_runs, measured_ns, declared_ns, longest_ns, worst_share";

std::uint64_t take_count(Statement& row) {
    return static_cast<std::uint64_t>(row.integer());
}

std::vector<TaskTotals> take_counts(Statement& rows) {
    std::vector<TaskTotals> tasks;
    while (rows.next()) {
        tasks.push_back({rows.text(),
                         {take_count(rows), take_count(rows), take_count(rows), take_count(rows),
                          take_count(rows), take_count(rows), take_count(rows), take_count(rows)},
                         {take_count(rows), Nanos{rows.integer()}, Nanos{rows.integer()},
                          Nanos{rows.integer()}, rows.real()}});
    }
    return tasks;
}

/// Subtracts earlier totals. The longest run and the worst share cannot be subtracted, so they stay
/// those of the whole session.
void subtract(TaskTotals& task, const TaskTotals& earlier) {
    const JobCounts& before = earlier.jobs;
    JobCounts& jobs = task.jobs;
    jobs = {jobs.released - before.released,     jobs.ok - before.ok,
            jobs.recovered - before.recovered,   jobs.failed - before.failed,
            jobs.missed - before.missed,         jobs.shed - before.shed,
            jobs.uncompared - before.uncompared, jobs.unpublished - before.unpublished};
    task.times.runs -= earlier.times.runs;
    task.times.measured -= earlier.times.measured;
    task.times.declared -= earlier.times.declared;
}

/// Returns a session's counts at its last checkpoint up to `time`, or with `later` at its first
/// checkpoint from `time` on. Returns an empty list if there is no such checkpoint.
std::vector<TaskTotals> counts_at_checkpoint(const Database& database, SessionId session,
                                             WallTime time, bool later) {
    const auto nearest_in = [&](std::string_view table) {
        return fmt::format(
            "SELECT * FROM (SELECT elapsed_ns FROM {0} WHERE run = ?1 AND time_ms {1} ?2 AND "
            "elapsed_ns {1} (SELECT ?2 - {2} FROM clocks WHERE of_run = ?1) * 1000000 "
            "ORDER BY elapsed_ns {3} LIMIT 1)",
            table, later ? ">=" : "<=", later ? "most_offset_ms" : "least_offset_ms + 1",
            later ? "" : "DESC");
    };
    Statement rows = database.prepare(fmt::format(
        "WITH mark(at) AS (SELECT {0}(elapsed_ns) FROM ({1} UNION ALL {2})) "
        "SELECT {3}, position FROM mark, job_marks WHERE run = ?1 AND elapsed_ns = at UNION "
        "SELECT {3}, position FROM mark, daily_job_marks WHERE run = ?1 AND elapsed_ns = at "
        "ORDER BY position",
        later ? "min" : "max", nearest_in("job_marks"), nearest_in("daily_job_marks"),
        count_columns));
    return take_counts(rows.with(session, time.time_since_epoch().count()));
}

JobRecord take_job(Statement& row) {
    JobRecord job{row.text(), take_count(row),
                  parse_stored_name<JobOutcome>(outcome_names, "outcome", row.text()),
                  parse_stored_name<RedundancyMode>(mode_names, "mode", row.text()),
                  Nanos{row.integer()}};
    RunRecord& record = job.runs.emplace_back(RunRecord{take_cpu(row), Kilohertz{row.integer()}});
    if (const std::optional<std::int64_t> start = row.optional_integer()) {
        record.start = Nanos{*start};
    }
    record.end = Nanos{row.integer()};
    record.cpu_time = Nanos{row.integer()};
    record.fault = row.text();
    record.detail = row.text();
    return job;
}

void read_jobs(const Database& database, std::string_view name, const Filter& filter,
               const Visitor<JobRecord>& visit) {
    const std::string condition = fmt::format(
        "(?5 IS NULL OR task = ?5) AND (?6 IS NULL OR outcome = ?6) AND (?4 IS NULL OR EXISTS ("
        "SELECT 1 FROM {} WHERE (run, elapsed_ns, entry, cpu) = "
        "(records.run, records.elapsed_ns, records.entry, ?4)))",
        name);
    const RecordTable table{name,
                            "attempt, task, job, outcome, mode, deadline_ns, "
                            "cpu, khz, start_ns, end_ns, cpu_ns, fault, detail",
                            condition, "entry", "attempt"};
    std::optional<std::pair<RecordStamp, JobRecord>> open;
    for (Statement rows = select(database, table, filter); rows.next();) {
        const RecordStamp stamp = take_stamp(rows);
        if (rows.integer() > 0 && open) {
            open->second.runs.push_back(take_job(rows).runs.front());
        } else if (const auto whole = std::exchange(open, std::pair{stamp, take_job(rows)})) {
            visit(whole->first, whole->second);
        }
    }
    if (open) {
        visit(open->first, open->second);
    }
}

}  // namespace

JobTotals HistoryReader::progress(std::optional<SessionId> session) const {
    Statement rows = database_.prepare(
        "SELECT task, sum(released), sum(ok), sum(recovered), sum(failed), sum(missed), sum(shed), "
        "sum(uncompared), sum(unpublished), "
        "sum(timed_runs), sum(measured_ns), sum(declared_ns), max(longest_ns), max(worst_share) "
        "FROM jobs WHERE run BETWEEN ifnull(?1, 0) AND ifnull(?1, 1e18) "
        "GROUP BY task ORDER BY min(position), task");
    return {take_counts(rows.with(session))};
}

JobTotals HistoryReader::progress_within(const Filter& filter) const {
    JobTotals sum;
    std::map<std::string, std::size_t> places;
    for (const StoredSession& session : sessions(filter)) {
        std::vector<TaskTotals> end;
        if (filter.until) {
            end = counts_at_checkpoint(database_, session.id, *filter.until, true);
        }
        if (end.empty()) {
            end = progress(session.id).tasks;
        }
        for (const TaskTotals& task : end) {
            if (places.emplace(task.name, places.size()).second) {
                sum.tasks.push_back({task.name});
            }
            sum.tasks[places[task.name]].jobs += task.jobs;
            sum.tasks[places[task.name]].times += task.times;
        }
        if (filter.since) {
            for (const TaskTotals& task :
                 counts_at_checkpoint(database_, session.id, *filter.since, false)) {
                if (const auto place = places.find(task.name); place != places.end()) {
                    subtract(sum.tasks[place->second], task);
                }
            }
        }
    }
    return sum;
}

void HistoryReader::faulty_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const {
    read_jobs(database_, "faulty_runs", filter, visit);
}

void HistoryReader::recent_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const {
    read_jobs(database_, "recent_runs", filter, visit);
}

}  // namespace haof::history
