// The form of `haofctl wear` that reads the history, rather than another tool's log.
#pragma once

#include "cli/command.hpp"

namespace haof::ctl {

std::vector<Option> recorded_wear_options();

/// Prints the history's wear: all of it, what a period added, or with --every its course over time.
void print_recorded_wear(const Arguments& arguments);

}  // namespace haof::ctl
