#pragma once

// The online stage, section 6 of the paper: stronger cores help weaker ones.

#include "policy/draft.hpp"

namespace haof {

/// Cools a draft that is over max_temperature. Then Algorithm 4, and closer looks where that stops
/// short, until nothing finds a plan that outlasts the draft. Run again on its own result, it
/// changes nothing.
void online_stage(Draft& draft);

}  // namespace haof
