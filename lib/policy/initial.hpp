#pragma once

#include "policy/draft.hpp"

namespace haof {

/// Line 1 of Algorithm 1: every task in its forced mode or else `single`, on a core and at a
/// frequency that meet its deadline. Throws Infeasible.
Plan initial_plan(const System& system, InitialAssignment assignment);

/// The initial plan, cooled where it is over max_temperature: where every policy starts.
Draft initial_draft(const System& system, InitialAssignment assignment);

}  // namespace haof
