#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "schedule/job.hpp"

namespace haof {

struct Accusation {
    CoreIndex core = 0;
    std::string reason;
    std::set<TaskIndex> witnesses;  ///< the tasks whose runs went wrong there
};

/// Tells a faulty core from a faulty task or a hostile environment, by where runs crash or lose
/// votes. A task that does so on several cores is no evidence against any of them.
class Suspicion {
public:
    void job_faulted(Instant now, const Job& job);

    /// A core that has gathered many strikes while the others have almost none. One task alone
    /// convicts it only if that task's other runs, on other cores, were sound.
    [[nodiscard]] std::optional<Accusation> accusation() const;

    /// Whether the accusation's witnesses have gone on failing on other cores.
    [[nodiscard]] bool refuted(const Accusation& accusation) const;

    /// Its witnesses' faults no longer count, or they would accuse one core after another.
    void discredit(const Accusation& refuted);

    void forget(CoreIndex core);

private:
    struct Strike {
        Instant at;
        CoreIndex core = 0;
        TaskIndex task = 0;
        bool sound_elsewhere = false;  ///< the same job had a good run on another core
    };

    [[nodiscard]] std::optional<Accusation> case_against(CoreIndex core) const;

    std::deque<Strike> strikes_;  ///< the recent ones, oldest first
    std::set<TaskIndex> discredited_;
};

}  // namespace haof
