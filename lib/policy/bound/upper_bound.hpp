// Computes an upper bound on the MTTF (mean time to failure) of any plan, which shows how much
// better than a policy's plan the best one could be. No policy plans with it.
#pragma once

#include "model/system.hpp"

namespace haof::inline policy {

/// Returns an MTTF that no plan which meets the deadlines can pass, provided that wear is convex in
/// temperature. The bound lets tasks be split, so the best plan is usually below it. It is
/// meaningless for a system without a feasible plan.
Seconds mttf_upper_bound(const System& system);

}  // namespace haof::policy
