#include "history/schema_scripts.hpp"

#include <fmt/core.h>

namespace haof::inline history {
namespace {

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

/// Version 2 only adds, so a reader can lay it over a file of version 1 without writing there.
/// {temp} is then TEMP.
constexpr std::string_view version_2 = R"sql(
CREATE {temp} TABLE clocks (
    of_run INTEGER PRIMARY KEY, least_offset_ms INTEGER, most_offset_ms INTEGER, lasted_ns INTEGER);
INSERT INTO clocks
    SELECT run, min(time_ms - elapsed_ns / 1000000), max(time_ms - elapsed_ns / 1000000),
           max(elapsed_ns)
    FROM (SELECT run, 0 AS elapsed_ns, time_ms FROM runs
          UNION ALL SELECT run, elapsed_ns, time_ms FROM samples
          UNION ALL SELECT run, elapsed_ns, time_ms FROM epochs
          UNION ALL SELECT run, elapsed_ns, time_ms FROM plans
          UNION ALL SELECT run, elapsed_ns, time_ms FROM events)
    GROUP BY run;

CREATE {temp} TABLE minutes {summary_columns};
CREATE {temp} TABLE hours {summary_columns};
CREATE {temp} TABLE days {summary_columns};
INSERT INTO minutes
    SELECT run, elapsed_ns / 60000000000 * 60000000000 AS start,
           min(time_ms - elapsed_ns % 60000000000 / 1000000), cpu,
           count(millicelsius), ifnull(sum(millicelsius), 0), min(millicelsius), max(millicelsius),
           count(khz), ifnull(sum(khz), 0), count(load_ppm), ifnull(sum(load_ppm), 0),
           count(cpu_milliwatts), ifnull(sum(cpu_milliwatts), 0), min(t), min(p), min(both)
    FROM (SELECT *, NULL AS t, NULL AS p, NULL AS both FROM samples
          UNION ALL SELECT run, elapsed_ns, time_ms, cpu, NULL, NULL, NULL, NULL,
                           mttf_transient_s, mttf_permanent_s, mttf_s FROM epochs)
    GROUP BY run, start, cpu;
INSERT INTO hours SELECT run, elapsed_ns / 3600000000000 * 3600000000000 AS start,
    min(time_ms - elapsed_ns % 3600000000000 / 1000000), {summed} FROM minutes
    GROUP BY run, start, cpu;
INSERT INTO days SELECT run, elapsed_ns / 86400000000000 * 86400000000000 AS start,
    min(time_ms - elapsed_ns % 86400000000000 / 1000000), {summed} FROM hours
    GROUP BY run, start, cpu;

CREATE {temp} TABLE daily_wear (
    run INTEGER, hour INTEGER, time_ms INTEGER,
    cpu INTEGER, initial REAL, em REAL, tddb REAL, sm REAL, cycling REAL,
    PRIMARY KEY (run, hour, cpu)) WITHOUT ROWID;
INSERT INTO daily_wear SELECT * FROM hourly_wear
    WHERE (run, hour) IN (SELECT run, min(hour) FROM hourly_wear GROUP BY run, hour / 24);

CREATE {temp} TABLE job_marks {mark_columns};
CREATE {temp} TABLE daily_job_marks {mark_columns};
CREATE {temp} TABLE faulty_runs {run_columns};
CREATE {temp} TABLE recent_runs {run_columns};

CREATE {temp} TABLE shelves (shelf TEXT PRIMARY KEY, bytes INTEGER) WITHOUT ROWID;
INSERT INTO shelves VALUES
    ('samples', (SELECT 36 * count(*) FROM samples)), ('epochs', (SELECT 76 * count(*) FROM epochs)),
    ('minutes', (SELECT 80 * count(*) FROM minutes)), ('hours', (SELECT 90 * count(*) FROM hours)),
    ('events', (SELECT total(100 + length(message)) FROM events)),
    ('plans', (SELECT 40 * count(*) FROM copies)),
    ('hourly_wear', (SELECT 60 * count(*) FROM hourly_wear));

CREATE {temp} VIEW sample_log AS
    SELECT {time}, run, cpu, millicelsius / 1e3 AS celsius, khz / 1e3 AS mhz,
           load_ppm / 1e6 AS load, cpu_milliwatts / 1e3 AS cpu_watts FROM samples;
CREATE {temp} VIEW minutely AS SELECT {time}, {summary_view} FROM minutes;
CREATE {temp} VIEW hourly AS SELECT {time}, {summary_view} FROM hours;
CREATE {temp} VIEW daily AS SELECT {time}, {summary_view} FROM days;
CREATE {temp} VIEW epoch_log AS
    SELECT {time}, run, cpu, celsius, utilization, mttf_transient_s, mttf_permanent_s, mttf_s
    FROM epochs;
CREATE {temp} VIEW event_log AS
    SELECT {time}, run, severity, kind, cpu, task, message, mttf_before_s, mttf_after_s FROM events;
CREATE {temp} VIEW plan_log AS
    SELECT {time}, run, plan, policy, reason, mttf_s, task, mode, cpu, khz / 1e3 AS mhz
    FROM plans JOIN copies USING (plan);
CREATE {temp} VIEW fault_log AS
    SELECT {time}, run, task, job, outcome, mode, attempt, cpu, khz / 1e3 AS mhz,
           cpu_ns / 1e9 AS cpu_time_s, fault, detail FROM faulty_runs;
CREATE {temp} VIEW task_totals AS
    SELECT task, sum(released) AS released, sum(ok) AS ok, sum(recovered) AS recovered,
           sum(failed) AS failed, sum(missed) AS missed, sum(shed) AS shed,
           max(longest_ns) / 1e9 AS longest_run_s FROM jobs GROUP BY task;
CREATE {temp} VIEW wear_log AS
    SELECT {time}, run, cpu, em, tddb, sm, cycling, initial + em + tddb + sm + cycling AS total
    FROM (SELECT * FROM daily_wear UNION SELECT * FROM hourly_wear);
CREATE {temp} VIEW core_wear AS
    SELECT cpu, observed_s, initial, em, tddb, sm, closed_cycling + open_cycling AS cycling,
           initial + em + tddb + sm + closed_cycling + open_cycling AS total,
           nullif(quarantine_reason, '') AS quarantine_reason FROM wear;
)sql";

std::string version_2_script(std::string_view temp) {
    return fmt::format(
        fmt::runtime(version_2), fmt::arg("temp", temp),
        fmt::arg("time",
                 "strftime('%Y-%m-%dT%H:%M:%fZ', time_ms / 1e3, 'unixepoch') AS time, "
                 "time_ms / 1e3 AS time_s"),
        fmt::arg("summary_columns", R"sql((
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER, cpu INTEGER,
    readings INTEGER, sum_millicelsius INTEGER,
    least_millicelsius INTEGER, most_millicelsius INTEGER, online INTEGER, sum_khz INTEGER,
    samples INTEGER, sum_load_ppm INTEGER, metered INTEGER, sum_cpu_milliwatts INTEGER,
    mttf_transient_s REAL, mttf_permanent_s REAL, mttf_s REAL,
    PRIMARY KEY (run, elapsed_ns, cpu)) WITHOUT ROWID)sql"),
        fmt::arg("summed", R"sql(
    cpu, sum(readings), sum(sum_millicelsius), min(least_millicelsius), max(most_millicelsius),
    sum(online), sum(sum_khz), sum(samples), sum(sum_load_ppm), sum(metered),
    sum(sum_cpu_milliwatts), min(mttf_transient_s), min(mttf_permanent_s), min(mttf_s))sql"),
        fmt::arg("summary_view", R"sql(
    run, cpu, samples, least_millicelsius / 1e3 AS min_celsius,
    sum_millicelsius / 1e3 / readings AS celsius, most_millicelsius / 1e3 AS max_celsius,
    sum_khz / 1e3 / online AS mhz, sum_load_ppm / 1e6 / samples AS load,
    sum_cpu_milliwatts / 1e3 / metered AS cpu_watts, mttf_transient_s, mttf_permanent_s, mttf_s)sql"),
        fmt::arg("mark_columns", R"sql((
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER, task TEXT, position INTEGER,
    released INTEGER, ok INTEGER, recovered INTEGER, failed INTEGER, missed INTEGER, shed INTEGER,
    timed_runs INTEGER, measured_ns INTEGER, declared_ns INTEGER, longest_ns INTEGER,
    worst_share REAL,
    PRIMARY KEY (run, elapsed_ns, position)) WITHOUT ROWID)sql"),
        fmt::arg("run_columns", R"sql((
    run INTEGER, elapsed_ns INTEGER, time_ms INTEGER, entry INTEGER, attempt INTEGER,
    task TEXT, job INTEGER, outcome TEXT, mode TEXT, deadline_ns INTEGER,
    cpu INTEGER, khz INTEGER, start_ns INTEGER, end_ns INTEGER, cpu_ns INTEGER,
    fault TEXT, detail TEXT,
    PRIMARY KEY (run, elapsed_ns, entry, attempt)) WITHOUT ROWID)sql"));
}

// Version 3 counts uncompared and unpublished results, and gives each row of wear a checksum.
// Rows from before it have counts of 0 and no checksum.

constexpr std::string_view task_totals_3 = R"sql(VIEW task_totals AS
    SELECT task, sum(released) AS released, sum(ok) AS ok, sum(recovered) AS recovered,
           sum(failed) AS failed, sum(missed) AS missed, sum(shed) AS shed,
           max(longest_ns) / 1e9 AS longest_run_s,
           sum(uncompared) AS uncompared, sum(unpublished) AS unpublished FROM jobs GROUP BY task;
)sql";

std::string add_result_counts(std::string_view table) {
    return fmt::format(
        "ALTER TABLE {0} ADD COLUMN uncompared INTEGER DEFAULT 0;"
        "ALTER TABLE {0} ADD COLUMN unpublished INTEGER DEFAULT 0;",
        table);
}

std::string overlay_result_counts(std::string_view table) {
    return fmt::format(
        "CREATE TEMP VIEW {0} AS SELECT *, 0 AS uncompared, 0 AS unpublished FROM main.{0};",
        table);
}

std::string version_3_script() {
    return fmt::format(
        "{}{}{} ALTER TABLE wear ADD COLUMN checksum INTEGER; DROP VIEW task_totals; CREATE {}",
        add_result_counts("jobs"), add_result_counts("job_marks"),
        add_result_counts("daily_job_marks"), task_totals_3);
}

}  // namespace

std::string upgrade_script(int version) {
    if (version == 0) {
        return std::string{version_1};
    }
    return version == 1 ? version_2_script("") : version_3_script();
}

std::string overlay_script(int version) {
    // Over version 1 the checkpoints are temporary tables already, so they can be altered.
    const std::string checkpoints =
        version == 1
            ? version_2_script("TEMP") + add_result_counts("job_marks") +
                  add_result_counts("daily_job_marks") + "DROP VIEW temp.task_totals;"
            : overlay_result_counts("job_marks") + overlay_result_counts("daily_job_marks");
    return fmt::format(
        "{}{} CREATE TEMP VIEW wear AS SELECT *, NULL AS checksum FROM main.wear; CREATE TEMP {}",
        checkpoints, overlay_result_counts("jobs"), task_totals_3);
}

}  // namespace haof::history
