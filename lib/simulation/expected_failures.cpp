#include "simulation/expected_failures.hpp"

namespace haof::inline simulation {

ExpectedFailures::ExpectedFailures(const System& system, const DispatchTable& first)
    : system_(system) {
    adopt(first, Instant{});
}

void ExpectedFailures::adopt(const DispatchTable& table, Instant now) {
    placements_ = table.tasks;
    refresh(now);
}

void ExpectedFailures::refresh(Instant now) {
    failures_before_ = expected_failures(now);
    since_ = now;
    failures_per_s_ = 0;
    odds_.clear();
    for (const TaskId i : placements_.indices()) {
        const Task& task = system_.tasks[position_of(i)];
        const OutcomeProbabilities& odds =
            odds_.emplace_back(outcome_probabilities(system_, task, placements_[i]));
        failures_per_s_ += (odds.detected + odds.undetected) / Seconds{task.period}.count();
    }
}

double ExpectedFailures::expected_failures(Instant until) const {
    return failures_before_ + failures_per_s_ * Seconds{until - since_}.count();
}

}  // namespace haof::simulation
