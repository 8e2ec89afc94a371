#include "ipc/client.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <system_error>

#include "base/format.hpp"
#include "ipc/address.hpp"

namespace haof::inline ipc {
namespace {

using Deadline = std::chrono::steady_clock::time_point;

constexpr std::size_t max_reply_bytes = std::size_t{1} << 25U;

[[noreturn]] void fail(int error) {
    throw std::system_error{error, std::generic_category()};
}

Descriptor connect_to(const std::filesystem::path& socket) {
    const SocketAddress resolved{socket};
    sockaddr_un address{.sun_family = AF_UNIX};
    resolved.name().copy(address.sun_path, sizeof address.sun_path - 1);
    Descriptor connection{::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    if (!connection ||
        ::connect(connection.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0) {
        fail(errno);
    }
    return connection;
}

void send_all(const Descriptor& connection, std::string_view bytes, Deadline deadline) {
    while (!bytes.empty()) {
        if (!connection.wait_for(POLLOUT, deadline)) {
            fail(ETIMEDOUT);
        }
        const ssize_t count = ::send(connection.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno != EINTR && errno != EAGAIN) {
            fail(errno);
        }
    }
}

std::string receive_all(const Descriptor& connection, Deadline deadline) {
    std::string bytes;
    std::array<char, 4096> block{};
    while (bytes.size() <= max_reply_bytes) {
        if (!connection.wait_for(POLLIN, deadline)) {
            fail(ETIMEDOUT);
        }
        const ssize_t count = ::recv(connection.get(), block.data(), block.size(), 0);
        if (count > 0) {
            bytes.append(block.data(), count);
        } else if (count == 0 || (errno == ECONNRESET && !bytes.empty())) {
            return bytes;  // A daemon that refuses a request unread resets the connection.
        } else if (errno != EINTR && errno != EAGAIN) {
            fail(errno);
        }
    }
    fail(EMSGSIZE);
}

}  // namespace

std::optional<Reply> ask_daemon(const std::filesystem::path& socket, std::string_view request,
                                std::chrono::milliseconds timeout) {
    const Deadline deadline = std::chrono::steady_clock::now() + timeout;
    try {
        const Descriptor connection = connect_to(socket);
        send_all(connection, printable(request) + '\n', deadline);
        std::optional<Reply> reply = parse_reply(receive_all(connection, deadline));
        if (!reply) {
            fail(EBADMSG);
        }
        return reply;
    } catch (const std::system_error& error) {
        const int cause = error.code().value();
        if (cause == ENOENT || cause == ENOTDIR || cause == ECONNREFUSED) {
            return std::nullopt;
        }
        throw NoReply{fmt::format("{}: no reply from haofd: {}", printable(socket.string()),
                                  error.code().message())};
    }
}

}  // namespace haof::ipc
