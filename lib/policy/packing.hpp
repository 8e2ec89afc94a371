#pragma once

// Finding a core for every task, with every core at its highest usable step.

#include <optional>
#include <vector>

#include "policy/parts.hpp"

namespace haof {

/// What a task costs on a core. Each goes where the cost is least, among the cores with room.
struct Preference {
    /// The step at which the task would like to run on the core.
    StepIndex (*step)(const System&, const Task&, CoreIndex, StepRange usable) = nullptr;
    double (*cost)(const System&, const Task&, Copy) = nullptr;
    /// Whether the cost of the tasks that are already on the core counts too.
    bool evens_out = true;
};

/// Evens out utilisation at the profile's regular frequency.
Preference least_utilised();

/// A plan that breaks no rule. It follows `preference` and the tasks' homes as far as it can; where
/// that greedy placement fails, it searches for any other. The copies of a task share a core only
/// where no placement was found that keeps them apart.
std::optional<Plan> pack(const System& system, Preference preference);

/// The tasks that a greedy placement has no room for. The others fit together.
std::vector<TaskIndex> tasks_left_over(const System& system);

}  // namespace haof
