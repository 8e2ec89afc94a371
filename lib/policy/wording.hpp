#pragma once

#include <span>
#include <string>

#include "policy/change.hpp"

namespace haof {

/// "Moved 'crc' from cpu 3 at 1113.6 MHz to cpu 1 at 960 MHz"
std::string what_was_done(const System& system, const Plan& before, const Change& change);

/// "100 x MTTF_T = 54 d, MTTF_P = 310 y"
std::string both_limits(const System& system, const CoreOutlook& core);

/// "'crc', 'sha' and 'jpeg'"; a long list ends in "and 12 more".
std::string task_names(const System& system, std::span<const TaskIndex> tasks);

}  // namespace haof
