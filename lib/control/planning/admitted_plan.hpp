// Plans for the part of the system that can run: admission control picks the tasks, and the policy
// places them.
#pragma once

#include <vector>

#include "control/planning/active_set.hpp"
#include "policy/policy.hpp"

namespace haof::inline control {

/// The tasks that fit on some cores, and a plan for that part of the system.
struct AdmittedPlan {
    ActiveSet active;
    Proposal proposal;
};

std::vector<CoreIndex> every_core(const System& whole);

/// Counts the tasks that `after` runs on a core where `before` does not.
std::size_t moved_tasks(const Plan& before, const Plan& after);

/// Admits as many tasks as fit on `cores`, and plans them from scratch.
AdmittedPlan plan_admitted(const System& whole, std::vector<CoreIndex> cores,
                           const PolicyOptions& options);

/// Like plan_admitted(), but starts from `running`, a plan for the whole system. A policy that can
/// replan then changes only as much of it as is worthwhile.
AdmittedPlan replan_admitted(const System& whole, std::vector<CoreIndex> cores, const Plan& running,
                             const PolicyOptions& options);

/// Returns a plan for the loss of each of `cores`, in their order. Together they take as long to
/// find as one call of replan_admitted().
std::vector<AdmittedPlan> fallback_plans(const System& whole, const std::vector<CoreIndex>& cores,
                                         const Plan& running, PolicyOptions options);

}  // namespace haof::control
