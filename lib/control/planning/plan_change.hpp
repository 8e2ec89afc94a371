// Describes a plan, and its differences from the one before, as records for the history.
#pragma once

#include <string>
#include <vector>

#include "control/records.hpp"

namespace haof::inline control {

Event event_of(const Decision& decision);

/// A plan for the whole system, with the estimate for the cores that were in service.
struct ScoredPlan {
    Plan plan;
    MttfEstimate estimate;
};

/// Returns one event for each task that `after` treats differently, with `reason` as the cause.
/// They replace the decisions of a plan made from scratch, which do not start from the running
/// plan.
std::vector<Event> differences(const System& system, const ScoredPlan& before,
                               const ScoredPlan& after, const std::string& reason);

std::vector<PlannedTask> planned_tasks(const System& system, const Plan& plan);

}  // namespace haof::control
