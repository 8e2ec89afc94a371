// Expresses a job of the daemon's plan as WorkMetrics, so that `haof-design mitigate --config` can
// set the planned redundancy beside TMR and checkpoints.

#pragma once

#include "design/mitigation/methods.hpp"
#include "model/system.hpp"

namespace haof::design {

/// Returns one job of the task without protection, on the core and at the step of its first copy.
/// Area is in cores.
WorkMetrics unprotected_job(const System& system, const Task& task, const Assignment& assignment);

/// Returns the same job in the plan's redundancy mode, assuming that no other task delays its
/// copies.
WorkMetrics planned_job(const System& system, const Task& task, const Assignment& assignment);

}  // namespace haof::design
