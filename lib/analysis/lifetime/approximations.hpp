// The simpler lifetime methods with which CALIPER's paper compares itself. `haofctl lifetime
// --compare` shows how far each is from the full model.

#pragma once

#include "analysis/lifetime/load_sharing.hpp"

namespace haof::inline analysis {

/// Returns the model in which the system dies with its first core.
LoadSharing until_first_failure(LoadSharing system);

/// Returns the model in which every core ages as fast as the hottest one at that time.
LoadSharing at_worst_temperature(LoadSharing system);

/// Returns the model in which the phases are replaced by their mean ageing (CALIPER's Eq. 10).
LoadSharing with_mean_ageing(LoadSharing system);

/// Returns the life without any randomness: the core with the least mean life left fails after
/// exactly that time, while the others age, and so on until the system dies.
Seconds sum_of_mttfs(const LoadSharing& system);

}  // namespace haof::analysis
