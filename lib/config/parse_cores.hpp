// Reads which CPUs a configuration uses as worker cores, and checks the keys that name one of them.
#pragma once

#include <vector>

#include "model/system.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {

/// Returns the worker cores that [board] chooses from the profile, in the order of their CPUs.
std::vector<Core> parse_worker_cores(const TomlValue& board, const BoardProfile& profile);

/// Returns the worker core with that `cpu`. If there is none, it throws an InputError at `setting`.
CoreIndex worker_core_named(const TomlValue& setting, const System& system, Cpu cpu);

}  // namespace haof::config
