#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "control/records.hpp"
#include "history/database.hpp"
#include "history/run.hpp"

namespace haof {

/// Runs are numbered from 1 in the order that they started.
using RunId = std::int64_t;

struct StoredRun {
    RunId id = 0;
    RunInfo info;
};

struct Stamp {
    RunId run = 0;
    Nanos elapsed{};  ///< since the run started
    WallTime time;
};

/// Each member that is set narrows the rows.
struct Filter {
    std::optional<RunId> run;
    std::optional<WallTime> since;
    std::optional<WallTime> until;
    std::optional<Cpu> cpu;            ///< for samples, epochs and events
    std::optional<std::string> task;   ///< for events
    std::optional<std::string> kind;   ///< for events
    std::optional<std::int64_t> last;  ///< only this many of the newest records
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

    [[nodiscard]] StoredRun last_run() const;

    /// The latest of every core ever seen, by CPU.
    [[nodiscard]] std::vector<CoreWear> wear() const;

    /// Of one run, or summed by task name over all.
    [[nodiscard]] Progress progress(std::optional<RunId> run) const;

    /// These go from the oldest record to the newest, in constant memory.
    void samples(const Filter& filter, const Visitor<Sample>& visit) const;
    void epochs(const Filter& filter, const Visitor<Epoch>& visit) const;
    void plans(const Filter& filter, const Visitor<PlanRecord>& visit) const;
    void events(const Filter& filter, const Visitor<Event>& visit) const;

private:
    explicit HistoryReader(Database database) : database_(std::move(database)) {}

    Database database_;
};

}  // namespace haof
