// Writes the message for a system whose tasks cannot meet their deadlines. It names the cause, and
// the changes to the configuration that would make the tasks fit.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/system.hpp"

namespace haof::inline policy {

/// Names the tasks concerned and what would make them fit. The system must have no feasible plan.
std::string why_infeasible(const System& system);

/// Returns changes to the configuration, each of which was tried and gives a feasible plan by
/// itself. Those to periods, deadlines and run times touch only the `concerned` tasks.
std::vector<std::string> remedies(const System& system, std::span<const TaskIndex> concerned);

}  // namespace haof::policy
