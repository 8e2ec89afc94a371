// Defines the copy group, the smallest piece of a plan that a policy can move or retune. It also
// answers which groups share a core or a frequency domain, and which steps they may use.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace haof::inline policy {

/// Names one copy of a task, or all of its copies if its mode keeps them on one core at one step.
struct CopyGroup {
    TaskIndex task = 0;
    std::size_t copy = 0;
};

constexpr std::size_t group_count(RedundancyMode mode) {
    return has_spare(mode) ? 1 : copy_count(mode);
}

/// Returns the number of runs that one group makes for every job, which leaves out a spare run.
constexpr int copies_per_group(RedundancyMode mode) {
    return has_spare(mode) ? static_cast<int>(copy_count(mode)) : 1;
}

/// Returns the number of runs that are reserved for one group in every period.
constexpr int runs_per_group(RedundancyMode mode) {
    return static_cast<int>(run_count(mode) / group_count(mode));
}

/// Returns whether the task's configuration lets a plan give it the mode.
inline bool allows_mode(const Task& task, RedundancyMode mode) {
    return mode == task.forced_mode.value_or(mode) &&
           (task.repeatable || mode == RedundancyMode::single) &&
           (!task.require_agreement || compares_results(mode));
}

/// Returns the allowed mode that reserves the least. The task has it until a policy chooses
/// another.
inline RedundancyMode initial_mode(const Task& task) {
    return task.forced_mode.value_or(task.require_agreement ? RedundancyMode::duplicate
                                                            : RedundancyMode::single);
}

inline Copy place_of(const Plan& plan, CopyGroup group) {
    return plan.tasks[group.task].copies[group.copy];
}

/// Gives the core and the step of `place` to the whole group that `copy` belongs to.
void put(Assignment& assignment, std::size_t copy, Copy place);

inline void put(Plan& plan, CopyGroup group, Copy place) {
    put(plan.tasks[group.task], group.copy, place);
}

std::vector<CopyGroup> groups_on(const Plan& plan, CoreIndex core);

/// Returns the core and every other that has one frequency with it, in ascending order.
std::vector<CoreIndex> frequency_domain(const System& system, CoreIndex core);

std::vector<CopyGroup> groups_in_domain(const System& system, const Plan& plan, CoreIndex core);

/// Returns the steps that the whole of the core's frequency domain allows. A ceiling wins over a
/// floor.
StepRange usable_steps(const System& system, CoreIndex core);

/// Returns false if another core of the frequency domain is capped below this one's floor.
bool can_take_work(const System& system, CoreIndex core);

/// Returns whether a policy may give the task a second copy.
bool can_replicate(const Task& task, const Assignment& assignment);

}  // namespace haof::policy
