// Finds a core for every task by bin packing, with every core at its highest usable step. This
// decides whether a system is feasible, and gives the initial plan its placement.
#pragma once

#include <optional>
#include <vector>

#include "policy/common/copy_groups.hpp"

namespace haof::inline policy {

/// Says what a task costs on a core. Each task goes where the cost is least, among the cores with
/// room.
struct Preference {
    /// Returns the step at which the task would best run on the core.
    StepIndex (*step)(const System&, const Task&, CoreIndex, StepRange usable) = nullptr;
    double (*cost)(const System&, const Task&, Copy) = nullptr;
    /// If this is true, the cost of the tasks that are already on the core counts too.
    bool evens_out = true;
};

/// Returns the preference that evens out utilisation at the profile's regular frequency.
Preference least_utilised();

/// Returns a plan that breaks no rule, or std::nullopt if none is found. It follows `preference`
/// and the tasks' homes as far as it can; where that greedy placement fails, it searches for any
/// other. The copies of a task share a core only where no placement was found that keeps them
/// apart.
std::optional<Plan> pack(const System& system, Preference preference);

/// Returns the tasks that a greedy placement has no room for. The others fit together.
std::vector<TaskIndex> tasks_left_over(const System& system);

}  // namespace haof::policy
