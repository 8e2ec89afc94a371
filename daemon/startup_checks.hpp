// What must hold before the daemon touches anything, at its start and at a reload alike.
#pragma once

#include "config/config.hpp"
#include "options.hpp"

namespace haof {

/// Returns a configuration that is well formed and has a plan. Throws InputError or Infeasible.
Config load_runnable(const Options& options);

/// Throws if this machine cannot run the configuration in the way that the options ask for.
void check_machine(const Options& options, const Config& config);

}  // namespace haof
