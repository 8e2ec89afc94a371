#pragma once

// Partial Replication and Speedup, section 5.2 of the paper.

#include "policy/draft.hpp"

namespace haof {

/// Whether the task may have a second copy at `replica`, and would fail less often for it. Two
/// runs that disagree settle nothing, so with little coverage it would not.
bool replica_helps(const System& system, const Plan& plan, TaskIndex task, Copy replica);

/// Algorithm 2, the paper's RS: whether a replica beside the task does more than full speed.
bool prefers_replication(const System& system, const Plan& plan, TaskIndex task);

/// Algorithm 3. The draft ends at the best plan seen, by `better`.
void partial_replication_and_speedup(Draft& draft, CoreIndex core, const Draft::Why& why,
                                     const Draft::Better& better);

}  // namespace haof
