// Loads the task graphs that the command line names, in TGFF or TOML, and applies the options that
// amend them. `haof-design inspect` and `explore` share it.

#pragma once

#include "cli/command.hpp"
#include "design/graphs/application.hpp"

namespace haof::design {

inline constexpr Option graph_file_option{"file", "FILE", "Task graphs: TGFF, E3S or TOML", true};
inline constexpr Option time_unit_option{"--time-unit", "D", "What 1 means in a TGFF file (1s)"};

/// Returns the file argument, and the options that fill in or replace what the file says.
std::vector<Option> application_options();

/// Throws InputError for a bad file or option.
Application read_application(const Arguments& arguments);

}  // namespace haof::design
