// What one faulty job says about the cores that ran it. All runs of a job get the same input, so
// bad input cannot explain a difference between them. Any number of runs on one core are one
// witness, because a core with a lasting fault can repeat its mistake.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "schedule/job.hpp"

namespace haof::inline control {

struct CoreFault {
    CoreIndex core = 0;
    /// Whether other cores did the same job soundly while this core did not.
    bool contradicted = false;
};

struct JobEvidence {
    /// Each core on which a run crashed, failed its check or lost a vote.
    std::vector<CoreFault> faults;
    /// Whether the job ran on several cores and failed on all of them, as it does on bad input.
    bool failed_everywhere = false;
    /// Two cores, the lower first, that gave different results with no third core to decide.
    std::optional<std::pair<CoreIndex, CoreIndex>> disagreement;
};

JobEvidence evidence_of(const Job& job);

}  // namespace haof::control
