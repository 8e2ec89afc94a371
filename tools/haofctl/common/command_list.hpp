// Declares haofctl's commands, so that main() can list them. Each function returns a command's
// name, help and options, with the function that runs it.
#pragma once

#include "cli/command.hpp"

namespace haof::ctl {

// Each is defined in the file of its name, such as inspect/status_command.cpp.
Command backup_command();
Command calibrate_command();
Command compare_command();
Command core_command();
Command doctor_command();
Command events_command();
Command explain_command();
Command flux_command();
Command health_command();
Command history_command();
Command import_command();
Command inject_command();
Command jobs_command();
Command metrics_command();
Command plan_command();
Command profile_command();
Command reload_command();
Command report_command();
Command simulate_command();
Command sql_command();
Command status_command();
Command tasks_command();
Command top_command();
Command wear_command();

/// Returns all commands in the order of the help.
std::vector<Command> all_commands();

}  // namespace haof::ctl
