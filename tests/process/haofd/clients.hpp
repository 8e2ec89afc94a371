// Raw clients of the daemon's control socket and metrics endpoint, for tests that send what haofctl
// never would.
#pragma once

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <string>

#include "posix/descriptor.hpp"
#include "support/program.hpp"

namespace haof::test {

inline sockaddr_in loopback(int port) {
    return {AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}};
}

inline int free_port() {
    const Descriptor socket{::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    std::ignore = ::bind(socket.get(), reinterpret_cast<sockaddr*>(&address), size);
    ::getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address), &size);
    return ntohs(address.sin_port);
}

/// A connection to a port on loopback, or to a Unix socket.
class Client {
public:
    explicit Client(int port) { connect(loopback(port), AF_INET); }
    explicit Client(const std::filesystem::path& path) {
        sockaddr_un address{AF_UNIX};
        path.string().copy(address.sun_path, sizeof address.sun_path - 1);
        connect(address, AF_UNIX);
    }

    Client& send(std::string_view bytes) {
        ::send(socket_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        return *this;
    }

    /// All until the server ends the connection. Throws if it does not.
    [[nodiscard]] std::string receive() const {
        const auto deadline = std::chrono::steady_clock::now() + default_timeout;
        std::string bytes;
        for (std::array<char, 4096> block{}; socket_.wait_for(POLLIN, deadline);) {
            const ssize_t count = ::read(socket_.get(), block.data(), block.size());
            if (count <= 0) {
                return bytes;
            }
            bytes.append(block.data(), count);
        }
        throw std::runtime_error{"the connection stayed open"};
    }

private:
    void connect(const auto& address, int family) {
        socket_ = Descriptor{::socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0)};
        std::ignore =
            ::connect(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address);
    }

    Descriptor socket_;
};

/// Empty where nothing listens.
inline std::string http_get(int port, const std::string& target) {
    return Client{port}.send("GET " + target + " HTTP/1.0\r\nHost: localhost\r\n\r\n").receive();
}

}  // namespace haof::test
