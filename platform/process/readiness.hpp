#pragma once

#include "linux/preconditions.hpp"

namespace haof {

/// That each task's user, folder, programs and files are there. A missing user stops the daemon
/// from starting; anything else fails only that task's jobs.
std::vector<Finding> examine_programs(const Config& config);

}  // namespace haof
