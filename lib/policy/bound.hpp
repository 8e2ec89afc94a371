#pragma once

#include "model/system.hpp"

namespace haof {

/// An MTTF that no plan which meets the deadlines can pass, under the model and where wear grows
/// ever faster with temperature. It lets tasks be split, so the best plan is usually below it.
/// It is of no use for a system without a feasible plan.
Seconds mttf_upper_bound(const System& system);

}  // namespace haof
