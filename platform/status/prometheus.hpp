// Formats a snapshot of the daemon as Prometheus metrics. The daemon's HTTP endpoint and `haofctl
// metrics` both use it.
#pragma once

#include <string>

#include "status/snapshot.hpp"

namespace haof::inline status {

/// Holds what the metrics say of the daemon beyond its records.
struct DaemonHealth {
    bool running = false;
    bool history_failing = false;
};

/// Returns all metrics in Prometheus's text format, version 0.0.4.
std::string prometheus_text(const Snapshot& snapshot, DaemonHealth daemon);

}  // namespace haof::status
