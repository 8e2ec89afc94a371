#pragma once

// What must hold before the daemon touches anything, at its start and at a reload alike.

#include "config/config.hpp"
#include "options.hpp"

namespace haof {

/// A configuration that is well formed and has a plan. Throws InputError or Infeasible.
Config load_runnable(const Options& options);

/// Throws if this machine cannot run it in the way that the options ask for.
void check_machine(const Options& options, const Config& config);

}  // namespace haof
