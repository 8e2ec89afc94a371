// The --flux option, and the text and JSON that show the particle flux and the soft-error rate of a
// plan, a simulation or the daemon.
#pragma once

#include "cli/command.hpp"
#include "cli/json.hpp"
#include "config/config.hpp"
#include "ipc/flux_report.hpp"

namespace haof::ctl {

inline constexpr Option flux_option{"--flux", "F",
                                    "Particles per cm2 and second, or an altitude such as 11000m"};

/// Reads a flux or an altitude from the option `name`, and returns particles per cm2 and second.
/// Returns std::nullopt if the option was left out. Throws InputError.
std::optional<double> read_flux_option(const Arguments& arguments, std::string_view name);

/// Sets the configuration's flux to `flux`, or else to what its flux file says now. It warns on
/// standard error of a bad file, and of conditions that the learned model never saw.
void resolve_flux(Config& config, std::optional<double> flux);

Json soft_errors_json(const System& system);

/// Returns text such as "3.71e-09/s at the top step, by the learned model at 3.61 /cm2/s (1000 x
/// sea level)".
std::string describe_soft_errors(const System& system);

Json flux_json(const FluxReport& report);

/// Returns text such as "2 jobs showed a fault, where 0.0031 were predicted".
std::string describe_faults(const FluxReport& report);

}  // namespace haof::ctl
