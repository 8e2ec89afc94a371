// What a plan leaves exposed although its MTTF does not show it: copies that share a core, and
// resident processes whose results nothing compares.
#pragma once

#include <optional>
#include <vector>

#include "control/records.hpp"

namespace haof::inline control {

/// Whether a policy made the plan, and so has tried to keep copies apart, or a user gave it.
enum class PlanOrigin : std::uint8_t { policy, given };

/// Returns a `shared_core` event if the task has a forced mode and several of its copies on one
/// core.
std::optional<Event> shared_core_note(const System& system, const Task& task,
                                      const Assignment& assignment, PlanOrigin origin);

/// Returns each task's `shared_core` event, and a `process_age` event if its process is replaced
/// for its age.
std::vector<Event> plan_notes(const System& system, const Plan& plan, PlanOrigin origin);

}  // namespace haof::control
