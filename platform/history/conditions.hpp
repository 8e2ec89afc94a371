#pragma once

// A condition is a trouble that lasts: an event of one kind begins it, and one of another ends it.
// `health` fails for as long as any condition holds.

#include <string_view>
#include <vector>

#include "history/present.hpp"

namespace haof {

bool begins_condition(const Event& event);

/// Gives the event that began each condition that still holds. A task's conditions end when the
/// task leaves the plan.
std::vector<Event> conditions_of(const Present& present);

}  // namespace haof
