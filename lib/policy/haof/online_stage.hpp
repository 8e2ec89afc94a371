// Implements the online stage, section 6 of the HAOF paper, in which stronger cores take work from
// weaker ones. The policy `haof` runs it at every epoch.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

/// Cools a plan that is over max_temperature. It then runs Algorithm 4, and two wider searches
/// where that stops short, until none finds a longer-lived plan. Run again on its own result, it
/// changes nothing.
void online_stage(PlanBuilder& builder);

}  // namespace haof::policy
