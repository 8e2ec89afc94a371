// Implements Partial Replication and Speedup (PRS), section 5.2 of the HAOF paper. The offline
// stage uses it on a core that soft errors limit, but not by far.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

/// Returns whether the task may have a second copy at `replica`, and would fail less often for it.
/// Two runs that disagree settle nothing, so with little coverage it would not.
bool replica_helps(const System& system, const Plan& plan, TaskIndex task, Copy replica);

/// Implements Algorithm 3. The builder ends at the best plan seen, by `better`.
void partial_replication_and_speedup(PlanBuilder& builder, CoreIndex core,
                                     const PlanBuilder::Reason& why,
                                     const PlanBuilder::Better& better);

}  // namespace haof::policy
