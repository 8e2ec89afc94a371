// Compares two configurations, so that a reload can refuse what needs a restart and report what it
// changed.
#pragma once

#include <string>
#include <vector>

#include "config/config.hpp"

namespace haof::inline config {

/// Returns the keys of [board] that differ and that cannot change under running tasks.
std::vector<std::string> board_changes(const Config& before, const Config& after);

/// Returns text such as "added 'a'; changed 'b' and 'c'", or "the tasks are the same".
std::string describe_task_changes(const Config& before, const Config& after);

}  // namespace haof::config
