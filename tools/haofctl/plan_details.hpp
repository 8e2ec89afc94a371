#pragma once

// What `plan` and `explain` say of each task beyond its mode and its places.

#include <span>

#include "cli/json.hpp"
#include "control/plan_notes.hpp"

namespace haof::ctl {

/// As plan_json(), with each task's `distinct_cores` and `max_process_age_s`.
Json detailed_plan_json(const System& system, const Plan& plan);

Json notes_json(std::span<const Event> notes);

/// Prints nothing where there is no note.
void print_notes(std::span<const Event> notes);

}  // namespace haof::ctl
