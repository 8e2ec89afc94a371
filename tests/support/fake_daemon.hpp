// Stands in for haofd on a control socket, so that tests can give a client any reply.
#pragma once

#include <sys/socket.h>
#include <sys/un.h>

#include <future>
#include <string>
#include <system_error>

#include "ipc/address.hpp"

namespace haof::test {

/// Listens on a control socket, which stays behind as a killed daemon's does.
class FakeDaemon {
public:
    explicit FakeDaemon(const std::filesystem::path& socket) {
        const SocketAddress place{socket};
        sockaddr_un address{.sun_family = AF_UNIX};
        place.name().copy(address.sun_path, sizeof address.sun_path - 1);
        if (::bind(listener_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 ||
            ::listen(listener_.get(), 4) != 0) {
            throw std::system_error{errno, std::generic_category(), socket.string()};
        }
    }

    /// Answers the next client in the background, and gives its request.
    [[nodiscard]] std::future<std::string> answer(std::string reply) const {
        return std::async(std::launch::async, [this, reply = std::move(reply)] {
            std::string request;
            const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds{30};
            if (listener_.wait_for(POLLIN, deadline)) {
                const Descriptor client{::accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC)};
                for (char letter = 0; ::read(client.get(), &letter, 1) == 1 && letter != '\n';) {
                    request += letter;
                }
                ::send(client.get(), reply.data(), reply.size(), MSG_NOSIGNAL);
            }
            return request;
        });
    }

private:
    Descriptor listener_{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
};

}  // namespace haof::test
