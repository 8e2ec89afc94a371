#pragma once

#include <filesystem>

#include "model/system.hpp"

namespace haof::ctl {

/// The `tasks` of a file such as `plan --json` prints. Throws InputError where they do not
/// describe each task of `system` once, and Infeasible where they break a rule.
Plan read_plan_file(const std::filesystem::path& path, const System& system);

}  // namespace haof::ctl
