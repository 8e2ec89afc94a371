// Reads the [history] and [metrics] tables of a configuration, for parse_config().
#pragma once

#include "config/config.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline config {

HistoryOptions parse_history_options(const TomlValue& table);
MetricsOptions parse_metrics_options(const TomlValue& table);

}  // namespace haof::config
