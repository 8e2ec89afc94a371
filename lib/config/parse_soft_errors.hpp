// Reads the [soft_errors] table of a configuration, for parse_config(): the fault rate, the
// particle flux and the model that relates them.
#pragma once

#include "config/parse_config.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {

/// The [board] table must have been read into `config`.
void read_soft_errors(const TomlValue& table, const ConfigContext& context, Config& config);

}  // namespace haof::config
