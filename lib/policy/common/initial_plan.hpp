// Makes the feasible plan that every policy starts from, by packing the tasks onto the cores and
// choosing their frequencies.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

/// Implements line 1 of the HAOF paper's Algorithm 1: it puts every task, in its initial mode, on a
/// core and at a frequency that meet its deadline. Throws Infeasible.
Plan initial_plan(const System& system, InitialAssignment assignment);

/// Returns a builder that holds the initial plan, cooled if it was over max_temperature.
PlanBuilder initial_builder(const System& system, InitialAssignment assignment);

}  // namespace haof::policy
