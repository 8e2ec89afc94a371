// The commands of haof-design that work on task graphs: `inspect` and `explore`.

#pragma once

#include "cli/command.hpp"

namespace haof::design {

Command inspect_command();
Command explore_command();

inline std::vector<Command> graph_commands() {
    return {inspect_command(), explore_command()};
}

}  // namespace haof::design
