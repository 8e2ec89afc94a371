#pragma once

#include <span>
#include <string>

#include "control/records.hpp"
#include "schedule/job.hpp"

namespace haof {

/// Tells of a job that was not ok. `details` holds, for each run that has one, what else is known
/// of its fault, such as its exit status.
Event job_event(const System& system, const Job& job, std::span<const std::string> details);

}  // namespace haof
