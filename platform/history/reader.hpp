#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "control/core_totals.hpp"
#include "history/database.hpp"
#include "history/run.hpp"

namespace haof {

struct StoredRun {
    RunId id = 0;
    RunInfo info;
    Nanos lasted{};  ///< until its last record
    /// Its start and end, by the latest that the wall clock said during it.
    WallTime first;
    WallTime last;
};

struct Stamp {
    RunId run = 0;
    Nanos elapsed{};  ///< since the run started
    WallTime time;
    std::int64_t number = 0;  ///< of an event or a plan
};

/// Each member that is set narrows the rows.
struct Filter {
    std::optional<RunId> run;
    std::optional<WallTime> since;
    std::optional<WallTime> until;
    std::optional<Cpu> cpu;
    std::optional<std::string> task;
    std::optional<std::string> kind;   ///< of an event, or a job's outcome
    std::optional<std::int64_t> last;  ///< only this many of the newest records
    std::optional<std::string> boot_id;
    std::optional<std::int64_t> after_event;  ///< the number of the last one that was seen
};

template <class T>
using Visitor = std::function<void(const Stamp&, const T&)>;

/// Reads a history without changing it, while the daemon runs or not. Throws StorageError.
class HistoryReader {
public:
    /// Throws InputError where there is no history, or one that this version cannot read.
    explicit HistoryReader(const std::filesystem::path& path);

    /// The same, but nothing where no run has been recorded at `path` yet.
    static std::optional<HistoryReader> if_any(const std::filesystem::path& path);

    /// From Database::image().
    static HistoryReader of_image(std::string_view image);

    [[nodiscard]] StoredRun last_run() const;
    /// Those that overlap the filter's times, oldest first.
    [[nodiscard]] std::vector<StoredRun> runs(const Filter& filter) const;

    /// The latest of every core ever seen, by CPU.
    [[nodiscard]] std::vector<CoreWear> wear() const;

    /// Of one run, or summed by task name over all.
    [[nodiscard]] Progress progress(std::optional<RunId> run) const;

    /// Summed over the filter's runs. Its times are widened to the nearest marks that are kept.
    [[nodiscard]] Progress progress_within(const Filter& filter) const;

    /// Each core's damage at the start of each hour, or where those are pruned of each day. Of
    /// CoreWear, only `cpu`, `initial_damage` and `damage` are set.
    void wear_over_time(const Filter& filter, Nanos finest, const Visitor<Wear>& visit) const;

    /// One for each `span` of a run, which is a whole number of minutes. Where minutes or hours are
    /// pruned, they are longer.
    void summaries(const Filter& filter, Nanos span, const Visitor<Summary>& visit) const;

    /// These go from the oldest record to the newest, in constant memory.
    void samples(const Filter& filter, const Visitor<Sample>& visit) const;
    void epochs(const Filter& filter, const Visitor<Epoch>& visit) const;
    void plans(const Filter& filter, const Visitor<PlanRecord>& visit) const;
    void events(const Filter& filter, const Visitor<Event>& visit) const;
    void faulty_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const;
    void recent_jobs(const Filter& filter, const Visitor<JobRecord>& visit) const;

    /// Visits a run's last event of each kind and task, oldest first. Decisions are left out.
    void latest_events(RunId run, const Visitor<Event>& visit) const;

    /// Nothing where none has been pruned.
    [[nodiscard]] std::optional<WallTime> samples_pruned_until() const;

    /// One SELECT that a user typed. Throws InputError.
    [[nodiscard]] Statement query(const std::string& sql) {
        return database_.prepare_untrusted(sql);
    }

    /// Writes a consistent copy to a new or empty file.
    void copy_to(const std::filesystem::path& path) const;

private:
    explicit HistoryReader(Database database) : database_(std::move(database)) {}

    Database database_;
};

}  // namespace haof
