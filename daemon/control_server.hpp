// The Unix socket on which the daemon answers haofctl. docs/haofctl.md lists the requests.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

#include "ipc/protocol.hpp"
#include "request_server.hpp"

namespace haof {

struct Request {
    std::string_view line;
    bool privileged = false;  ///< the client is root or the daemon's own user
};

/// Anyone may connect. Each request says whether its client is privileged.
class ControlServer {
public:
    using Answer = std::function<Reply(const Request&)>;

    /// Throws if the path is taken by a file or by a daemon that is running.
    ControlServer(asio::io_context& context, std::filesystem::path path, Answer answer);
    ControlServer(const ControlServer&) = delete;
    ControlServer& operator=(const ControlServer&) = delete;
    ~ControlServer();

private:
    std::filesystem::path path_;
    std::optional<RequestServer> server_;
};

}  // namespace haof
