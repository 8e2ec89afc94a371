// The descriptions of a command-line program, its commands and their options. haofctl and
// haof-design each fill in a Tool, from which the parser, --help and the manual page are all made.
#pragma once

#include <string_view>
#include <vector>

#include "cli/arguments.hpp"

namespace haof::inline cli {

struct Option {
    std::string_view name;   ///< "--config", or "cpu" for a positional argument
    std::string_view value;  ///< "FILE"; empty for a flag
    std::string_view help;
    bool required = false;
};

inline constexpr Option json_option{"--json", "", "Print one JSON object, in SI units"};
inline constexpr Option csv_option{"--csv", "", "Print CSV with a header line"};

struct Command {
    std::string_view name;  ///< "plan", or "soft-errors train" for one of a group
    std::string_view summary;
    std::string_view example;
    std::vector<Option> options;
    /// Runs the command and returns the exit status, or throws an error for exit_status_for().
    int (*run)(const Arguments&);
};

/// Describes a program that is a set of commands.
struct Tool {
    std::string_view name;
    std::string_view summary;
    std::vector<Option> common_options;  ///< accepted before or after any command
    std::vector<Command> commands;       ///< in the order of the help
};

}  // namespace haof::cli
