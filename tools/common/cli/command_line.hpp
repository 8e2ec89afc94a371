// The entry point of haofctl and haof-design: it parses the command line and runs one command.
#pragma once

#include "cli/command.hpp"

namespace haof::inline cli {

/// Runs the command that the arguments name, or prints the help, the manual or the version.
/// An error becomes one line on standard error. Returns the exit status.
int run_tool(const Tool& tool, int argc, const char* const* argv);

}  // namespace haof::cli
