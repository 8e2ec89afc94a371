// Adds up the number of failed jobs that a simulation should expect. At real fault rates few jobs
// fail by the draw, so this mean says more than the count.
#pragma once

#include <vector>

#include "simulation/outcome_probabilities.hpp"

namespace haof::inline simulation {

/// Holds each task's probabilities of failure under the table in force, and integrates them over
/// time.
class ExpectedFailures {
public:
    /// `system` must outlive this object.
    ExpectedFailures(const System& system, const DispatchTable& first);

    void adopt(const DispatchTable& table, Instant now);
    /// Recomputes the probabilities after a change to the system's soft-error model.
    void refresh(Instant now);

    [[nodiscard]] const Placement& placement(TaskId task) const { return placements_[task]; }
    [[nodiscard]] const OutcomeProbabilities& of(TaskId task) const { return odds_[task]; }
    [[nodiscard]] double expected_failures(Instant until) const;

private:
    const System& system_;
    ByTaskId<Placement> placements_;
    ByTaskId<OutcomeProbabilities> odds_;
    Instant since_;
    double failures_before_ = 0;
    double failures_per_s_ = 0;
};

}  // namespace haof::simulation
