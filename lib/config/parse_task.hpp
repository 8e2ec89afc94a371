// Reads a [[task]] table of a configuration, for parse_config(). One table gives both a Task for
// the planner and a Program for the executor.
#pragma once

#include <filesystem>

#include "config/config.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {

/// Reads the keys that planning needs. `system` must already have its profile and its cores.
Task parse_task(const TomlValue& table, const System& system);

/// Reads the keys that running the task needs. Relative paths start from `folder`.
Program parse_program(const TomlValue& table, const std::filesystem::path& folder);

/// Gives std::nullopt for a task that is not resident, or whose process is never to be replaced.
/// The [policy] table must have been read into `config`.
std::optional<Nanos> parse_max_process_age(const TomlValue& table, const Program& program,
                                           const Config& config);

}  // namespace haof::config
