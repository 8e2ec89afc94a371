// The socket server that both the control socket and the metrics endpoint are built on.
#pragma once

#include <sys/socket.h>

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "read_watch.hpp"

namespace haof {

/// A listening socket whose clients each send one request and get one reply. None can hold up
/// another, or make the daemon grow.
class RequestServer {
public:
    static constexpr std::size_t most_clients = 32;
    /// A client has this long for its request and the reply together.
    static constexpr std::chrono::seconds timeout{5};

    struct Rules {
        std::string_view request_end;
        std::size_t longest_request = 0;
    };

    /// Returns the reply to `request`, which includes its terminator. `client` is the connection's
    /// descriptor.
    using Answer = std::function<std::string(std::string_view request, int client)>;

    /// Throws std::system_error.
    RequestServer(asio::io_context& context, const sockaddr* address, std::size_t address_size,
                  Rules rules, Answer answer);
    RequestServer(const RequestServer&) = delete;
    RequestServer& operator=(const RequestServer&) = delete;
    ~RequestServer();

private:
    class Listener;

    std::shared_ptr<Listener> listener_;  ///< shared with Asio's pending handlers
};

}  // namespace haof
