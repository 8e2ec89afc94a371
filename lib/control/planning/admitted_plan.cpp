#include "control/planning/admitted_plan.hpp"

#include <algorithm>

#include "base/vectors.hpp"

namespace haof::inline control {
namespace {

/// Returns the plan without the tasks that have a copy outside `cores`.
Plan remains_on(const std::vector<CoreIndex>& cores, Plan plan) {
    const auto remains = [&](Copy copy) { return std::ranges::binary_search(cores, copy.core); };
    for (Assignment& assignment : plan.tasks) {
        if (!std::ranges::all_of(assignment.copies, remains)) {
            assignment = {};
        }
    }
    return plan;
}

}  // namespace

std::vector<CoreIndex> every_core(const System& whole) {
    return indices_below(whole.cores.size());
}

std::size_t moved_tasks(const Plan& before, const Plan& after) {
    std::size_t moved = 0;
    for (TaskIndex task = 0; task < after.tasks.size(); ++task) {
        const auto is_new = [&](Copy copy) {
            return std::ranges::count(before.tasks[task].copies, copy.core, &Copy::core) == 0;
        };
        moved += std::ranges::any_of(after.tasks[task].copies, is_new) ? 1 : 0;
    }
    return moved;
}

AdmittedPlan plan_admitted(const System& whole, std::vector<CoreIndex> cores,
                           const PolicyOptions& options) {
    AdmittedPlan fresh{admit_tasks(whole, std::move(cores))};
    if (!fresh.active.tasks.empty()) {
        fresh.proposal = policy_named(options.name).plan(fresh.active.part_of(whole), options);
    }
    return fresh;
}

AdmittedPlan replan_admitted(const System& whole, std::vector<CoreIndex> cores, const Plan& running,
                             const PolicyOptions& options) {
    const Policy& policy = policy_named(options.name);
    if (policy.replan == nullptr) {
        return plan_admitted(whole, std::move(cores), options);
    }
    AdmittedPlan next{admit_tasks(whole, std::move(cores))};
    if (const ActiveSet& active = next.active; !active.tasks.empty()) {
        next.proposal.plan = policy.replan(
            active.part_of(whole), active.narrow(remains_on(active.cores, running)), options);
    }
    return next;
}

std::vector<AdmittedPlan> fallback_plans(const System& whole, const std::vector<CoreIndex>& cores,
                                         const Plan& running, PolicyOptions options) {
    options.effort /= static_cast<double>(std::max<std::size_t>(cores.size(), 1));
    std::vector<AdmittedPlan> ready;
    for (const CoreIndex lost : cores) {
        std::vector<CoreIndex> survivors = cores;
        std::erase(survivors, lost);
        ready.push_back(replan_admitted(whole, std::move(survivors), running, options));
    }
    return ready;
}

}  // namespace haof::control
