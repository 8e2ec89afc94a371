// Reads which CPUs a configuration uses as worker cores, and checks the keys that name one of them.
#pragma once

#include <vector>

#include "config/setting.hpp"
#include "model/system.hpp"

namespace haof {

/// Returns the worker cores that [board] chooses from the profile, in the order of their CPUs.
std::vector<Core> parse_workers(const Setting& board, const Profile& profile);

/// Returns the worker core with that `cpu`. If there is none, it throws an InputError at `setting`.
CoreIndex worker_named(const Setting& setting, const System& system, Cpu cpu);

}  // namespace haof
