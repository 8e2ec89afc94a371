#pragma once

#include "control/records.hpp"
#include "control_server.hpp"
#include "metrics_server.hpp"

namespace haof {

/// The control socket and the metrics endpoint. Tasks must not wait for a disk that is full or
/// an address that is not up yet, so one that cannot be opened is tried again.
class Reception {
public:
    /// Opens the socket. Throws for a path that will never do, or that another daemon has.
    Reception(asio::io_context& context, const std::filesystem::path& state_dir,
              std::filesystem::path socket, ControlServer::Answer answer,
              MetricsServer::Metrics metrics);

    /// Opens what is not open, or has another address now. Gives an event for each change.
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
