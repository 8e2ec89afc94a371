// Reads a plan from a JSON file, for `haofctl plan --evaluate`.
#pragma once

#include <filesystem>

#include "model/system.hpp"

namespace haof::ctl {

/// Reads the `tasks` of a file such as `plan --json` prints. Throws InputError if they do not
/// describe each task of `system` once, and Infeasible if they break a rule.
Plan read_plan_file(const std::filesystem::path& path, const System& system);

}  // namespace haof::ctl
