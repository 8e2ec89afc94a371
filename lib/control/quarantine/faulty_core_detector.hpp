// Adds up the evidence of recent faulty jobs, core by core, to find a core that may have a lasting
// fault.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "control/quarantine/job_evidence.hpp"

namespace haof::inline control {

/// A core that has gathered many faults while the others have almost none.
struct Diagnosis {
    CoreIndex core = 0;
    std::set<TaskId> affected_tasks;  ///< the tasks whose jobs went wrong there
    std::size_t jobs = 0;             ///< how many jobs went wrong there
    /// Whether other cores did those very jobs soundly. Otherwise bad input may be the cause.
    bool proven = false;
    Nanos fault_interval{};  ///< the mean time between the faults, unless proven
};

/// Two cores that keep giving different results, with no third core to decide.
struct Disagreement {
    CoreIndex one = 0;
    CoreIndex other = 0;
    std::size_t jobs = 0;
};

/// Tells a faulty core from a faulty task or a hostile environment, by where runs crash or lose
/// votes. A task that does so on several cores is no evidence against any of them.
class FaultyCoreDetector {
public:
    void job_faulted(Instant now, TaskId task, const JobEvidence& evidence);

    /// Returns a proven diagnosis if there is one, and otherwise any other.
    [[nodiscard]] std::optional<Diagnosis> diagnosis() const;

    /// Returns the disagreements that have recurred often enough to report, and restarts their
    /// counts.
    std::vector<Disagreement> take_disagreements();

    /// Returns whether the tasks of a proven diagnosis have gone on to be contradicted on other
    /// cores.
    [[nodiscard]] bool refuted(const Diagnosis& diagnosis) const;

    /// Stops counting the faults of a refuted diagnosis's tasks, which would otherwise implicate
    /// one core after another.
    void ignore_tasks_of(const Diagnosis& refuted);

    /// Notes that the task fails wherever it runs. For a day its faults count only where another
    /// core contradicts them.
    void require_contradiction(Instant now, TaskId task);

    void forget(CoreIndex core);

private:
    struct FaultRecord {
        Instant at;
        CoreIndex core = 0;
        TaskId task{};
        bool contradicted = false;  ///< as in CoreFault
    };
    struct Recurrence {
        Instant since;
        std::size_t jobs = 0;
    };

    /// Returns the diagnosis for one core, if its faults suffice. With `proven`, only the faults
    /// that another core contradicted count.
    [[nodiscard]] std::optional<Diagnosis> diagnose(CoreIndex core, bool proven) const;
    /// Returns the mean time between the diagnosis's latest faults, if they have kept coming.
    [[nodiscard]] std::optional<Nanos> steady_interval(const Diagnosis& diagnosis) const;

    std::deque<FaultRecord> records_;  ///< the recent ones, oldest first
    std::set<TaskId> ignored_;
    std::map<TaskId, Instant> needs_contradiction_until_;
    std::map<std::pair<CoreIndex, CoreIndex>, Recurrence> disagreements_;
};

}  // namespace haof::control
