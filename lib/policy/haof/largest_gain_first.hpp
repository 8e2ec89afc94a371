// Moves or replicates the tasks of a weak core onto a stronger one, those with the largest gain
// first. This is the method LMF of section 6.2 of the HAOF paper, which the online stage calls.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

/// Names a weak core and the stronger core that is to relieve it, and says which edits to accept.
struct CorePair {
    CoreIndex weak = 0;    ///< the paper's C_min
    CoreIndex strong = 0;  ///< the paper's C_max
    IfFull if_full = IfFull::give_up;
    /// If this is empty, every feasible edit is applied, as in the paper.
    PlanBuilder::Better only_if;
    /// This is called after each edit that is applied.
    std::function<void()> on_edit;
};

enum class RebalanceResult : std::uint8_t { no_room, declined, applied };

/// Implements Algorithm 5. It moves the tasks whose leaving does most for the weak core, for as
/// long as that is the weaker of the two.
RebalanceResult reassign_largest_first(PlanBuilder& builder, const CorePair& pair);

/// Implements Algorithm 6. It replicates the weak core's tasks on the strong core in the same way.
RebalanceResult replicate_largest_first(PlanBuilder& builder, const CorePair& pair);

}  // namespace haof::policy
