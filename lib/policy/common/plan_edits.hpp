// Provides the single edits that policies build plans from: changing a frequency, moving a task and
// replicating one. Each keeps the rules on modes and frequencies, and returns std::nullopt where it
// does not apply or would change nothing. A PlanBuilder checks deadlines and temperature.
#pragma once

#include <optional>
#include <string>

#include "policy/common/copy_groups.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

struct PlanEdit {
    DecisionKind kind = DecisionKind::reassign;
    CoreIndex core = 0;              ///< the core that it is made for
    std::optional<CopyGroup> group;  ///< std::nullopt if it concerns a whole frequency domain
    Plan plan;                       ///< the plan after the edit
};

/// Names what one change of frequency acts on: a copy group, or else the core's whole frequency
/// domain.
struct FrequencyTarget {
    CoreIndex core = 0;
    std::optional<CopyGroup> group;
};

/// Returns the group itself as the target, or its whole domain if the cluster has one frequency.
FrequencyTarget frequency_target_of(const System& system, const Plan& plan, CopyGroup group);

/// Lists the core's targets from coarse to fine: the whole domain, then each copy group on the core
/// that has a frequency of its own.
std::vector<FrequencyTarget> frequency_targets_of(const System& system, const Plan& plan,
                                                  CoreIndex core);

/// Sets the target to `step`, or to the nearest usable step.
std::optional<PlanEdit> set_to(const System& system, const Plan& plan, FrequencyTarget target,
                               StepIndex step);
std::optional<PlanEdit> at_full_speed(const System& system, const Plan& plan,
                                      FrequencyTarget target);
std::optional<PlanEdit> one_step_up(const System& system, const Plan& plan, FrequencyTarget target);
std::optional<PlanEdit> one_step_down(const System& system, const Plan& plan,
                                      FrequencyTarget target);

/// Says what happens if a core has no room for an arriving copy at its present frequencies.
enum class IfFull : std::uint8_t { give_up, speed_up };

/// Returns the step at which work from `from` continues on `core`. That is the cluster's step if
/// the cluster has one frequency and has work. Otherwise it is the slowest step that is no smaller
/// a share of the top frequency.
StepIndex arrival_step(const System& system, const Plan& plan, Copy from, CoreIndex core);

std::optional<PlanEdit> moved(const System& system, const Plan& plan, CopyGroup group, CoreIndex to,
                              IfFull if_full);

/// Puts the task in mode `duplicate`, with its second copy on the core `on`.
std::optional<PlanEdit> replicated(const System& system, const Plan& plan, TaskIndex task,
                                   CoreIndex on, IfFull if_full = IfFull::give_up);

}  // namespace haof::policy
