// Formats a snapshot of the daemon as Prometheus metrics. The daemon's HTTP endpoint and `haofctl
// metrics` both use it.
#pragma once

#include <string>

#include "history/present.hpp"

namespace haof {

/// Holds what the metrics say of the daemon beyond its records.
struct DaemonCondition {
    bool running = false;
    bool history_failing = false;
};

/// Returns all metrics in Prometheus's text format, version 0.0.4.
std::string metrics_text(const Present& present, DaemonCondition daemon);

}  // namespace haof
