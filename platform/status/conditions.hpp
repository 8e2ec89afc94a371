// Finds the problems that are going on now. A condition is a problem that lasts: an event of one
// kind begins it, and an event of another kind ends it. `haofctl health` fails for as long as any
// condition holds, and the metrics report some of them.
#pragma once

#include <string_view>
#include <vector>

#include "status/snapshot.hpp"

namespace haof::inline status {

bool begins_condition(const Event& event);

/// Returns the event that began each condition that still holds. A task's conditions end when the
/// task leaves the plan.
std::vector<Event> conditions_of(const Snapshot& snapshot);

}  // namespace haof::status
