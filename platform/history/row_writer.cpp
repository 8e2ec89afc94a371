#include "history/row_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "history/wear_backup.hpp"
#include "history/wear_table.hpp"

namespace haof::inline history {
namespace {

namespace chrono = std::chrono;

/// A row reaches the disk three times: in the log, in the file, and when it is pruned. So all
/// samples are listed only for as long as a recording for calibration takes.
constexpr Nanos all_samples_until = chrono::hours{2};
constexpr Nanos sample_interval = chrono::seconds{10};
/// An epoch's row is twice as large as a sample's, and mostly repeats the previous one, so few are
/// stored. The summaries still count every epoch.
constexpr Nanos epoch_interval = chrono::minutes{1};
constexpr Nanos checkpoint_interval = chrono::minutes{10};
constexpr Nanos day = chrono::hours{24};

std::optional<std::string_view> unless_empty(const std::string& text) {
    return text.empty() ? std::nullopt : std::optional<std::string_view>{text};
}

template <class Duration>
auto count_of(std::optional<Duration> time) {
    return time ? std::optional{time->count()} : std::nullopt;
}

/// Writes the rows for one batch of records.
class RowWriter {
public:
    RowWriter(const Database& database, SessionCursor& session, Instant start, WallTime wall_start)
        : database_(database),
          sizes_(database),
          session_(session),
          start_(start),
          wall_start_(wall_start) {}

    /// `last` says that no other record of this kind follows in the batch.
    void insert(const Record& record, bool last) {
        elapsed_ = record.at - start_;
        lasted_ = std::max(lasted_, elapsed_);
        last_of_kind_ = last;
        std::visit([this](const auto& what) { add(what); }, record.what);
    }

    void finish() {
        for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
            write_summaries(tiers.at(tier).table, session_.open.at(tier));
        }
        sizes_.charge_to("wear");
        insert_wear(database_, wear_);
        database_
            .prepare(
                "UPDATE clocks SET least_offset_ms = min(least_offset_ms, ?1), most_offset_ms = "
                "max(most_offset_ms, ?1), lasted_ns = max(lasted_ns, ?2) WHERE of_run = ?3")
            .execute(wall_start_.time_since_epoch().count(), lasted_.count(), session_.id);
        sizes_.finish();
    }

private:
    void add(const Sample& sample) {
        const std::optional<Nanos> previous = std::exchange(session_.last_sample, elapsed_);
        const bool due = elapsed_ < all_samples_until || starts_interval(previous, sample_interval);
        for (const CoreSample& core : sample.cores) {
            const StoredSample stored{core, sample.cpu_watts};
            if (due || last_of_kind_) {
                stamped_row("samples", core.cpu, stored.millicelsius, stored.khz, stored.load_ppm,
                            stored.cpu_milliwatts);
            }
            add_to_summaries(core.cpu, stored);
        }
    }

    void add(const Epoch& epoch) {
        const bool due = !session_.last_epoch ||
                         elapsed_ - *session_.last_epoch >= epoch_interval ||
                         elapsed_ < epoch_interval;
        for (const CoreEstimate& core : epoch.estimate.cores) {
            if (due || last_of_kind_) {
                stamped_row("epochs", core.cpu, core.temperature.celsius(), core.utilization,
                            core.wear_per_s, core.mttf_transient.count(),
                            core.mttf_permanent.count(), core.mttf.count());
                session_.last_epoch = elapsed_;
            }
            add_to_summaries(core.cpu, core);
        }
    }

    void add(const PlanRecord& plan) {
        stamped_row("plans", std::nullopt, plan.policy, plan.reason, plan.mttf.count());
        const std::int64_t id = database_.last_row_id();
        for (std::size_t position = 0; position < plan.tasks.size(); ++position) {
            const auto& [name, mode, copies] = plan.tasks[position];
            if (copies.empty()) {
                row("copies", id, position, 0, name, name_of(mode), std::nullopt, std::nullopt);
            }
            for (std::size_t i = 0; i < copies.size(); ++i) {
                row("copies", id, position, i, name, name_of(mode), copies[i].cpu,
                    copies[i].frequency.value);
            }
        }
    }

    void add(const Event& event) {
        const auto mttf = [&](Seconds MttfChange::*member) {
            return event.change ? std::optional{((*event.change).*member).count()} : std::nullopt;
        };
        stamped_row("events", std::nullopt,
                    severity_names.at(static_cast<std::size_t>(event.severity)), event.kind,
                    event.message, event.cpu, unless_empty(event.task),
                    mttf(&MttfChange::system_before), mttf(&MttfChange::system_after),
                    mttf(&MttfChange::transient_before), mttf(&MttfChange::transient_after),
                    mttf(&MttfChange::permanent_before), mttf(&MttfChange::permanent_after));
    }

    void add(const JobTotals& progress) {
        const std::optional<Nanos> previous = session_.last_checkpoint;
        if (starts_interval(previous, day)) {
            write_counts("daily_job_marks", progress);
        }
        if (starts_interval(previous, checkpoint_interval)) {
            write_counts("job_marks", progress);
            session_.last_checkpoint = elapsed_;
        }
        if (last_of_kind_) {
            write_counts("jobs", progress);
        }
    }

    void add(const Wear& wear) {
        merge_later_wear(wear_, wear.cores);
        // Keeping each hour's first reading spares the disk a page in every later batch.
        const std::optional<Nanos> previous = std::exchange(session_.last_wear, elapsed_);
        if (starts_interval(previous, chrono::hours{1})) {
            write_wear_checkpoint("hourly_wear", wear);
        }
        if (starts_interval(previous, day)) {
            write_wear_checkpoint("daily_wear", wear);
        }
    }

    void add(const JobRecord& job) { write_job("faulty_runs", job); }

    void add(const RecentJobs& recent) {
        sizes_.charge_to("recent_runs");
        if (!recent.jobs.empty()) {
            database_.prepare("DELETE FROM recent_runs").execute();
        }
        for (const auto& [ended, job] : recent.jobs) {
            elapsed_ = ended - start_;
            write_job("recent_runs", job);
        }
    }

    void add(const SessionSettings& settings) {
        database_.prepare("UPDATE runs SET policy = ?, repair_time_s = ? WHERE run = ?")
            .execute(settings.policy, settings.repair_time.count(), session_.id);
    }

    /// Returns whether the current record is the first in its interval of length `span`.
    [[nodiscard]] bool starts_interval(std::optional<Nanos> last, Nanos span) const {
        return !last || *last / span != elapsed_ / span;
    }

    void add_to_summaries(Cpu cpu, const auto& part) {
        for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
            session_.open.at(tier)[elapsed_ - elapsed_ % tiers.at(tier).span].of(cpu).add(part);
        }
    }

    void write_summaries(std::string_view table, std::map<Nanos, Summary>& summaries) {
        for (const auto& [start, summary] : summaries) {
            elapsed_ = start;
            for (const CoreTotals& core : summary.cores) {
                stamped_row(table, core.cpu, core.millicelsius.terms, core.millicelsius.total,
                            core.least_millicelsius, core.most_millicelsius, core.khz.terms,
                            core.khz.total, core.load_ppm.terms, core.load_ppm.total,
                            core.cpu_milliwatts.terms, core.cpu_milliwatts.total,
                            count_of(core.least_mttf_transient),
                            count_of(core.least_mttf_permanent), count_of(core.least_mttf));
            }
        }
        if (!summaries.empty()) {
            summaries.erase(summaries.begin(), std::prev(summaries.end()));
        }
    }

    void write_counts(std::string_view table, const JobTotals& progress) {
        for (std::size_t position = 0; position < progress.tasks.size(); ++position) {
            const TaskTotals& task = progress.tasks[position];
            const auto write = [&](const auto&... key) {
                const auto& [name, jobs, times] = task;
                row(table, key..., name, position, jobs.released, jobs.ok, jobs.recovered,
                    jobs.failed, jobs.missed, jobs.shed, times.runs, times.measured.count(),
                    times.declared.count(), times.longest.count(), times.worst_share,
                    jobs.uncompared, jobs.unpublished);
            };
            table == "jobs" ? write(session_.id) : write(session_.id, elapsed_.count(), time_ms());
        }
    }

    void write_wear_checkpoint(std::string_view table, const Wear& wear) {
        for (const CoreWear& core : wear.cores) {
            const Damage& damage = core.damage;
            row(table, session_.id, elapsed_ / chrono::hours{1}, time_ms(), core.cpu,
                core.initial_damage, damage.em, damage.tddb, damage.sm, core.cycling());
        }
    }

    void write_job(std::string_view table, const JobRecord& job) {
        ++session_.listed_jobs;
        for (std::size_t attempt = 0; attempt < job.runs.size(); ++attempt) {
            const RunRecord& record = job.runs[attempt];
            stamped_row(table, session_.listed_jobs, attempt, job.task, job.number,
                        name_of(job.outcome), name_of(job.mode), job.deadline.count(), record.cpu,
                        record.frequency.value, count_of(record.start), record.end.count(),
                        record.cpu_time.count(), unless_empty(record.fault),
                        unless_empty(record.detail));
        }
    }

    [[nodiscard]] std::int64_t time_ms() const {
        return chrono::floor<chrono::milliseconds>(elapsed_).count() +
               wall_start_.time_since_epoch().count();
    }

    template <class... Values>
    void stamped_row(std::string_view table, const Values&... values) {
        row(table, session_.id, elapsed_.count(), time_ms(), values...);
    }

    /// Inserts one row. The values are in the order of the table's columns.
    template <class... Values>
    void row(std::string_view table, const Values&... values) {
        insert_statement(table, sizeof...(values)).execute(values...);
    }

    Statement& insert_statement(std::string_view table, std::size_t columns) {
        sizes_.charge_to(table);
        auto found = prepared_.find(table);
        if (found == prepared_.end()) {
            const std::string sql = fmt::format("REPLACE INTO {} VALUES ({})", table,
                                                fmt::join(std::string(columns, '?'), ","));
            found = prepared_.emplace(table, database_.prepare(sql)).first;
        }
        return found->second;
    }

    const Database& database_;
    TableSizes sizes_;
    SessionCursor& session_;
    Instant start_;
    WallTime wall_start_;
    Nanos elapsed_{};
    Nanos lasted_{};
    std::vector<CoreWear> wear_;
    bool last_of_kind_ = false;
    std::map<std::string_view, Statement> prepared_;
};

}  // namespace

SessionCursor insert_session(const Database& database, const SessionInfo& session,
                             SessionId least_id) {
    const SessionId id = std::max(least_id, database.integer("SELECT max(run) FROM runs") + 1);
    const std::int64_t time_ms = start_of(session).time_since_epoch().count();
    TableSizes sizes{database};
    database.prepare("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")
        .execute(id, name_of(session.source), session.boot_id, session.profile, session.policy,
                 session.config.string(), session.repair_time.count(), time_ms,
                 session.start.time_since_epoch().count());
    database.prepare("INSERT INTO clocks VALUES (?1, ?2, ?2, 0)").execute(id, time_ms);
    sizes.charge_to("runs");
    return {id};
}

void insert_records(const Database& database, SessionCursor& session, Instant start,
                    WallTime wall_start, std::span<const Record> records) {
    // The records go in kind by kind, so that TableSizes has to measure the file only a few times.
    std::array<std::vector<const Record*>, std::variant_size_v<decltype(Record::what)>> by_kind;
    for (const Record& record : records) {
        by_kind.at(record.what.index()).push_back(&record);
    }
    RowWriter writer{database, session, start, wall_start};
    for (const std::vector<const Record*>& kind : by_kind) {
        for (const Record* record : kind) {
            writer.insert(*record, record == kind.back());
        }
    }
    writer.finish();
}

}  // namespace haof::history
