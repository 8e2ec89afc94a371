#pragma once

// Largest-gain-first reassignment and replication, section 6.2 of the paper.

#include "policy/draft.hpp"

namespace haof {

/// One core helping another.
struct Aid {
    CoreIndex weak = 0;    ///< the paper's C_min
    CoreIndex strong = 0;  ///< the paper's C_max
    IfFull if_full = IfFull::give_up;
    /// Without it every feasible step is taken, as printed.
    Draft::Better only_if;
    /// Called after each step.
    std::function<void()> stepped;
};

enum class AidResult : std::uint8_t { no_room, declined, given };

/// Algorithm 5. Moves the tasks whose leaving does most for the weak core, while it is the weaker.
AidResult lmf_reassign(Draft& draft, const Aid& aid);

/// Algorithm 6. Likewise replicates its tasks on the strong core.
AidResult lmf_replicate(Draft& draft, const Aid& aid);

}  // namespace haof
