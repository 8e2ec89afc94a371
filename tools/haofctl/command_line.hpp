#pragma once

#include <optional>
#include <span>

#include "command.hpp"

namespace haof::ctl {

struct Invocation {
    const Command& command;
    Arguments arguments;
};

/// Nothing where it has printed the help or the version instead. Throws InputError.
std::optional<Invocation> parse_command_line(std::span<const Command> commands, int argc,
                                             const char* const* argv);

}  // namespace haof::ctl
