// Declares `haof-design mitigate` for the tool's list of commands.

#pragma once

#include "cli/command.hpp"

namespace haof::design {

std::vector<Command> mitigation_commands();

}  // namespace haof::design
