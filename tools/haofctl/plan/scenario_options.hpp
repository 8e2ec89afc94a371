// Reads from the options what `haofctl simulate` is to simulate: the duration, the ambient
// temperature, the flux and the cores that fail.
#pragma once

#include "cli/command.hpp"
#include "simulation/simulation.hpp"

namespace haof::ctl {

/// Returns the options that say what is to be simulated.
std::vector<Option> scenario_options();

/// Throws InputError.
Scenario read_scenario(const Arguments& arguments, const Config& config);

}  // namespace haof::ctl
