// Chooses between the two places of a program whose path is relative: beside the configuration, or
// else in the task's `directory`. The choice is made at each start, so a program may arrive late.
#pragma once

#include <optional>
#include <string>

namespace haof::inline process {

/// Gives the first of the two that names a file, or std::nullopt if neither does. Without a
/// `fallback` it gives `path` and looks at nothing.
std::optional<std::string> choose_program_path(const std::string& path,
                                               const std::string& fallback);

}  // namespace haof::process
