#pragma once

#include <vector>

#include "config/setting.hpp"
#include "model/system.hpp"

namespace haof {

/// The worker cores that [board] chooses from the profile, in the order of their CPUs.
std::vector<Core> parse_workers(const Setting& board, const Profile& profile);

/// The worker core with the `cpu` that `setting` names.
CoreIndex worker_named(const Setting& setting, const System& system, Cpu cpu);

}  // namespace haof
