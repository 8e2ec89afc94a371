// Keeps the daemon's two endpoints open: the control socket and the metrics endpoint.
#pragma once

#include "control/records.hpp"
#include "control_server.hpp"
#include "metrics_server.hpp"

namespace haof {

/// Tasks must not wait for a disk that is full or an address that is not up yet, so an endpoint
/// that cannot be opened is tried again later.
class Endpoints {
public:
    /// Opens the control socket. Throws for a path that can never work, or on which another daemon
    /// listens.
    Endpoints(asio::io_context& context, const std::filesystem::path& state_dir,
              std::filesystem::path socket, ControlServer::Answer answer,
              MetricsServer::Metrics metrics);

    /// Opens each endpoint that is closed or has a new address. Returns an event for each change.
    std::vector<Event> keep_open(const MetricsOptions& wanted);

private:
    asio::io_context& context_;
    std::filesystem::path socket_;
    ControlServer::Answer answer_;
    MetricsServer::Metrics metrics_;
    MetricsOptions served_;
    std::optional<ControlServer> control_server_;
    std::optional<MetricsServer> metrics_server_;
    bool socket_failing_ = false;
    bool endpoint_failing_ = false;
};

}  // namespace haof
