#pragma once

// Adds up the evidence of recent jobs, core by core.

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "control/job_evidence.hpp"

namespace haof {

/// A core that has gathered many faults while the others have almost none.
struct Accusation {
    CoreIndex core = 0;
    std::set<TaskIndex> witnesses;  ///< the tasks whose jobs went wrong there
    std::size_t jobs = 0;           ///< that went wrong there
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
class Suspicion {
public:
    void job_faulted(Instant now, TaskIndex task, const JobEvidence& evidence);

    /// A proven accusation if there is one, and otherwise any other.
    [[nodiscard]] std::optional<Accusation> accusation() const;

    /// The disagreements that have recurred often enough to report. Their counts start again.
    std::vector<Disagreement> take_disagreements();

    /// Whether a proven accusation's witnesses have gone on to be contradicted on other cores.
    [[nodiscard]] bool refuted(const Accusation& accusation) const;

    /// Its witnesses' faults no longer count, or they would accuse one core after another.
    void discredit(const Accusation& refuted);

    /// The task was seen to fail wherever it runs. For a day its faults count only where another
    /// core contradicts them.
    void excuse(Instant now, TaskIndex task);

    void forget(CoreIndex core);

private:
    struct Strike {
        Instant at;
        CoreIndex core = 0;
        TaskIndex task = 0;
        bool contradicted = false;  ///< as in CoreFault
    };
    struct Recurrence {
        Instant since;
        std::size_t jobs = 0;
    };

    /// If `proven`, only the strikes that another core contradicted count.
    [[nodiscard]] std::optional<Accusation> case_against(CoreIndex core, bool proven) const;
    /// The mean time between the accusation's latest faults, if they have kept coming.
    [[nodiscard]] std::optional<Nanos> steady_interval(const Accusation& accusation) const;

    std::deque<Strike> strikes_;  ///< the recent ones, oldest first
    std::set<TaskIndex> discredited_;
    std::map<TaskIndex, Instant> excused_until_;
    std::map<std::pair<CoreIndex, CoreIndex>, Recurrence> disagreements_;
};

}  // namespace haof
