// What the control loop reports, and the history keeps. Records name tasks and CPUs, never
// indices, so that they outlive the configuration that they were made under.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/evaluate.hpp"
#include "policy/policy.hpp"
#include "schedule/job_counts.hpp"

namespace haof::inline control {

struct CoreSample {
    Cpu cpu = 0;
    std::optional<Kelvin> temperature;   ///< std::nullopt if the sensor gave no reading
    std::optional<Kilohertz> frequency;  ///< the mean over the sample, if online
    double load = 0;                     ///< the busy share since the last sample
};

struct Sample {
    std::vector<CoreSample> cores;
    std::optional<double> cpu_watts;
};

/// The running plan's MTTFs, recomputed from what was measured.
struct Epoch {
    MttfEstimate estimate;  ///< of the cores that are in service
};

struct PlannedCopy {
    Cpu cpu = 0;
    Kilohertz frequency;
};

struct PlannedTask {
    std::string name;
    RedundancyMode mode = RedundancyMode::single;
    std::vector<PlannedCopy> copies;  ///< empty while the task is shed
};

/// A plan that has taken effect.
struct PlanRecord {
    std::string policy;
    std::string reason;
    Seconds mttf = forever;
    std::vector<PlannedTask> tasks;
};

enum class Severity : std::uint8_t { info, warning, error };

struct Event {
    Severity severity = Severity::info;
    std::string kind;  ///< one lower-case word or a_few, for filters and scripts
    std::string message;
    std::optional<Cpu> cpu;
    std::string task;                  ///< or empty
    std::optional<MttfChange> change;  ///< for a decision
};

struct TaskTotals {
    std::string name;
    JobCounts jobs;
    RunTimes times;
};

/// What each task has done since this daemon started.
struct JobTotals {
    std::vector<TaskTotals> tasks;
};

/// One run of a job. Times count from the job's release.
struct RunRecord {
    Cpu cpu = 0;
    Kilohertz frequency;
    std::optional<Nanos> start;  ///< std::nullopt if it never got the core
    Nanos end{};
    Nanos cpu_time{};
    std::string fault;   ///< in words; empty for a sound run
    std::string detail;  ///< of the fault, such as the last words on its standard error
};

/// A job that has ended. As a record of its own, it was recovered, failed or missed.
struct JobRecord {
    std::string task;
    std::uint64_t number = 0;
    JobOutcome outcome = JobOutcome::ok;
    RedundancyMode mode = RedundancyMode::single;
    Nanos deadline{};  ///< from its release
    std::vector<RunRecord> runs;

    /// Returns the time from the job's release to its end.
    [[nodiscard]] Nanos response() const {
        return runs.empty() ? Nanos{} : std::ranges::max(runs, {}, &RunRecord::end).end;
    }
};

/// The last jobs that have ended, sound or not, each with its time. It replaces the previous list.
struct RecentJobs {
    std::vector<std::pair<Instant, JobRecord>> jobs;
};

/// All that must be known of a core to carry on after a restart.
struct CoreWear {
    Cpu cpu = 0;
    double initial_damage = 0;  ///< from the configuration; of no known mechanism
    Damage damage;              ///< as measured, closed thermal cycles only
    double open_cycling = 0;    ///< the damage of the half cycles in `residue_kelvin`
    Seconds observed{};
    std::vector<double> residue_kelvin;  ///< Rainflow::residue()
    std::string quarantine_reason;       ///< empty while the core is in service

    [[nodiscard]] double cycling() const { return damage.cycling + open_cycling; }
    [[nodiscard]] double total() const { return initial_damage + damage.total() + open_cycling; }
    bool operator==(const CoreWear&) const = default;
};

/// The wear of some cores. It replaces what was stored for these, and leaves the others alone.
struct Wear {
    std::vector<CoreWear> cores;
};

/// The parts of the session's entry in the history that a reload can change.
struct SessionSettings {
    std::string policy;
    Seconds repair_time{};
    std::int64_t max_history_bytes = 0;
};

struct Record {
    Instant at;
    std::variant<Sample, Epoch, PlanRecord, Event, JobTotals, Wear, JobRecord, RecentJobs,
                 SessionSettings>
        what;
};

}  // namespace haof::control
