// What `haofctl plan` and `haofctl explain` say of each task beyond its mode and its copies,
// including the notes on risks that the MTTF does not show.
#pragma once

#include <span>

#include "cli/json.hpp"
#include "control/planning/plan_notes.hpp"

namespace haof::ctl {

/// Returns what plan_json() does, with each task's `distinct_cores` and `max_process_age_s` added.
Json detailed_plan_json(const System& system, const Plan& plan);

Json notes_json(std::span<const Event> notes);

/// Prints the notes under a heading, which is left out if the list is empty.
void print_notes(std::span<const Event> notes);

}  // namespace haof::ctl
