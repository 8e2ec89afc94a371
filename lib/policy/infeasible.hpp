#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/system.hpp"

namespace haof {

/// For a system without a feasible plan: the tasks concerned, and what would make them fit.
std::string why_infeasible(const System& system);

/// Changes to the configuration, each of which was tried and gives a feasible plan by itself.
/// Those to periods, deadlines and run times touch only the `concerned` tasks.
std::vector<std::string> remedies(const System& system, std::span<const TaskIndex> concerned);

}  // namespace haof
