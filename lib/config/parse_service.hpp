// Reads the [history] and [metrics] tables of a configuration, for parse_config().
#pragma once

#include "config/config.hpp"
#include "config/setting.hpp"

namespace haof {

HistoryOptions parse_history_options(const Setting& table);
MetricsOptions parse_metrics_options(const Setting& table);

}  // namespace haof
