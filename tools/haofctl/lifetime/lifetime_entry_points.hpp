// What the lifetime folder offers to the rest of haofctl: the `lifetime` command, the --trace form
// of `haofctl wear`, and the section of `haofctl report` on the life that is left.
#pragma once

#include "cli/command.hpp"
#include "history/reader.hpp"
#include "html/page.hpp"

namespace haof::ctl {

Command lifetime_command();

/// Returns the options of `wear --trace`, including --trace itself.
std::vector<Option> trace_options();
/// Returns whether --trace is given. Throws InputError if another trace option is given without it.
bool is_about_a_trace(const Arguments& arguments);
/// Runs `wear --trace`, and returns the exit status.
int wear_of_trace(const Arguments& arguments);

/// Adds a heading, the life that the board has left in words, and its survival curve. Where the
/// history cannot give those, it says why instead, and throws nothing.
void add_survival(Page& page, const HistoryReader& history);

}  // namespace haof::ctl
