// Generates a tool's manual page, which its --manual flag prints.
#pragma once

#include <string>

#include "cli/command.hpp"

namespace haof::inline cli {

/// Returns the page in roff. It is made from the same table as --help, so that the two cannot
/// disagree.
std::string manual_page(const Tool& tool);

}  // namespace haof::cli
