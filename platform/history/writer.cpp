#include "history/writer.hpp"

#include <fmt/format.h>

#include <map>

#include "history/schema.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

namespace chrono = std::chrono;

/// Changes only when the wall clock is set, or the machine has slept.
Nanos clock_offset() {
    return chrono::system_clock::now().time_since_epoch() -
           chrono::steady_clock::now().time_since_epoch();
}

std::string_view described(Source source) {
    constexpr std::array<std::string_view, 3> words{"a real board", "an emulated board",
                                                    "a simulated board"};
    return words.at(static_cast<std::size_t>(source));
}

std::optional<std::int64_t> scaled(std::optional<double> value, double factor) {
    if (!value || !std::isfinite(*value)) {
        return std::nullopt;
    }
    return std::llround(*value * factor);
}

/// Turns records into rows.
class Inserter {
public:
    Inserter(const Database& database, RunId run, Instant start, WallTime wall_start)
        : database_(database), run_(run), start_(start), wall_start_(wall_start) {}

    void insert(const Record& record) {
        elapsed_ = record.at - start_;
        std::visit([this](const auto& what) { add(what); }, record.what);
    }

private:
    void add(const Sample& sample) {
        for (const CoreSample& core : sample.cores) {
            stamped_row("samples", core.cpu,
                        core.temperature ? scaled(core.temperature->celsius(), 1e3) : std::nullopt,
                        core.frequency ? std::optional{core.frequency->value} : std::nullopt,
                        scaled(core.load, 1e6), scaled(sample.cpu_watts, 1e3));
        }
    }

    void add(const Epoch& epoch) {
        for (const CoreOutlook& core : epoch.outlook.cores) {
            stamped_row("epochs", core.cpu, core.temperature.celsius(), core.utilization,
                        core.wear_per_s, core.mttf_transient.count(), core.mttf_permanent.count(),
                        core.mttf.count());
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
                    event.message, event.cpu,
                    event.task.empty() ? std::nullopt : std::optional<std::string_view>{event.task},
                    mttf(&MttfChange::system_before), mttf(&MttfChange::system_after),
                    mttf(&MttfChange::transient_before), mttf(&MttfChange::transient_after),
                    mttf(&MttfChange::permanent_before), mttf(&MttfChange::permanent_after));
    }

    void add(const Progress& progress) {
        for (std::size_t position = 0; position < progress.tasks.size(); ++position) {
            const auto& [name, jobs, times] = progress.tasks[position];
            row("jobs", run_, name, position, jobs.released, jobs.ok, jobs.recovered, jobs.failed,
                jobs.missed, jobs.shed, times.runs, times.measured.count(), times.declared.count(),
                times.longest.count(), times.worst_share);
        }
    }

    void add(const Wear& wear) {
        for (const CoreWear& core : wear.cores) {
            const Damage& damage = core.damage;
            row("wear", core.cpu, core.initial_damage, damage.em, damage.tddb, damage.sm,
                damage.cycling, core.open_cycling, core.observed.count(),
                fmt::format("[{}]", fmt::join(core.residue_kelvin, ",")), core.quarantine_reason);
            // Keeping each hour's first reading spares the disk a page in every later batch.
            statement("INSERT OR IGNORE", "hourly_wear", 9)
                .run(run_, elapsed_ / chrono::hours{1}, time_ms(), core.cpu, core.initial_damage,
                     damage.em, damage.tddb, damage.sm, core.cycling());
        }
    }

    [[nodiscard]] std::int64_t time_ms() const {
        return chrono::floor<chrono::milliseconds>(elapsed_).count() +
               wall_start_.time_since_epoch().count();
    }

    template <class... Values>
    void stamped_row(std::string_view table, const Values&... values) {
        row(table, run_, elapsed_.count(), time_ms(), values...);
    }

    /// The values are in the order of the table's columns.
    template <class... Values>
    void row(std::string_view table, const Values&... values) {
        statement("REPLACE", table, sizeof...(values)).run(values...);
    }

    Statement& statement(std::string_view verb, std::string_view table, std::size_t columns) {
        auto found = prepared_.find(table);
        if (found == prepared_.end()) {
            const std::string sql = fmt::format("{} INTO {} VALUES ({})", verb, table,
                                                fmt::join(std::string(columns, '?'), ","));
            found = prepared_.emplace(table, database_.prepare(sql)).first;
        }
        return found->second;
    }

    const Database& database_;
    RunId run_;
    Instant start_;
    WallTime wall_start_;
    Nanos elapsed_{};
    std::map<std::string_view, Statement> prepared_;
};

RunId enter_run(const Database& database, const RunInfo& run) {
    database.prepare("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)")
        .run(name_of(run.source), run.boot_id, run.profile, run.policy, run.config.string(),
             run.repair_time.count(),
             chrono::floor<chrono::milliseconds>(run.wall_start.time_since_epoch()).count(),
             run.start.time_since_epoch().count());
    return database.last_row_id();
}

}  // namespace

HistoryWriter::HistoryWriter(std::filesystem::path path, RunInfo run)
    : path_(std::move(path)), run_(std::move(run)), first_clock_offset_(clock_offset()) {
    const std::optional<HistoryReader> earlier = HistoryReader::if_any(path_);
    if (!earlier) {
        return;
    }
    const RunInfo previous = earlier->last_run().info;
    if (previous.source != run_.source) {
        throw InputError{fmt::format(
            "{}: this is the history of {}, and the wear of {} must not be mixed with it; choose "
            "another --state-dir",
            printable(path_.string()), described(previous.source), described(run_.source))};
    }
    rebooted_ = previous.boot_id != run_.boot_id;
    stored_wear_ = earlier->wear();
}

void HistoryWriter::write(std::span<const Record> records) {
    try {
        commit(records);
    } catch (...) {
        // Closing rolls back, and a new connection forgets whatever state the fault left.
        database_.reset();
        throw;
    }
}

void HistoryWriter::commit(std::span<const Record> records) {
    if (!database_) {
        database_ = Database::for_writing(path_);
    }
    database_->execute("BEGIN IMMEDIATE");
    upgrade_schema(*database_, path_);
    const RunId id = run_id_ ? *run_id_ : enter_run(*database_, run_);
    Inserter inserter{*database_, id, run_.start, wall_start()};
    for (const Record& record : records) {
        inserter.insert(record);
    }
    database_->execute("COMMIT");
    run_id_ = id;
}

// A board often learns the time only after the daemon has started, and labels should follow.
WallTime HistoryWriter::wall_start() const {
    const chrono::seconds jump =
        run_.source == Source::simulated
            ? chrono::seconds{0}
            : chrono::round<chrono::seconds>(clock_offset() - first_clock_offset_);
    return chrono::floor<chrono::milliseconds>(run_.wall_start) + jump;
}

}  // namespace haof
