// The checks of the tasks' programs that `haofd --check` and `haofctl doctor` make.
#pragma once

#include "board/linux/preconditions.hpp"

namespace haof::inline executor {

/// Checks that each task's user, folder, programs and files are there. A missing user stops the
/// daemon from starting, and anything else fails only that task's jobs.
std::vector<Finding> examine_programs(const Config& config);

}  // namespace haof::executor
