// The HTTP endpoint from which Prometheus scrapes the daemon's metrics.
#pragma once

#include <optional>

#include "config/config.hpp"
#include "request_server.hpp"

namespace haof {

/// Throws InputError unless the address is an IPv4 or IPv6 address.
void check_metrics_address(const MetricsOptions& options);

/// Answers `GET /metrics` over HTTP.
class MetricsServer {
public:
    using Metrics = std::function<std::string()>;

    /// Throws std::system_error.
    MetricsServer(asio::io_context& context, const MetricsOptions& options, Metrics metrics);

private:
    std::optional<RequestServer> server_;
};

}  // namespace haof
