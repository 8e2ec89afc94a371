#include "control_server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "base/errors.hpp"
#include "ipc/address.hpp"
#include "posix/resolved_path.hpp"

namespace haof {
namespace {

constexpr RequestServer::Rules socket_rules{"\n", 1024};

bool is_privileged(int client) {
    ucred peer{};
    socklen_t size = sizeof peer;
    return ::getsockopt(client, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           (peer.uid == 0 || peer.uid == ::geteuid());
}

void remove_stale_socket(const std::filesystem::path& path, const sockaddr* address) {
    const std::filesystem::file_status status = std::filesystem::symlink_status(path);
    if (!exists(status)) {
        return;
    }
    if (!is_socket(status)) {
        throw InputError{
            fmt::format("{} exists and is not a socket; choose another --socket", path.string())};
    }
    const Descriptor probe{::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    if (::connect(probe.get(), address, sizeof(sockaddr_un)) == 0 || errno == EAGAIN) {
        throw std::runtime_error{fmt::format(
            "another program listens on {}; stop it, or choose another --socket", path.string())};
    }
    std::filesystem::remove(path);
}

}  // namespace

ControlServer::ControlServer(asio::io_context& context, std::filesystem::path path, Answer answer)
    : path_(std::move(path)) {
    try {
        resolve_path(path_, LastLink::keep);
        const SocketAddress place{path_};
        sockaddr_un local{.sun_family = AF_UNIX};
        place.name().copy(local.sun_path, sizeof local.sun_path - 1);
        const auto* const address = reinterpret_cast<const sockaddr*>(&local);
        remove_stale_socket(path_, address);
        server_.emplace(context, address, sizeof local, socket_rules,
                        [answer = std::move(answer)](std::string_view line, int client) {
                            line.remove_suffix(1);
                            return format_reply(answer({line, is_privileged(client)}));
                        });
    } catch (const std::system_error& error) {
        throw std::system_error{error.code(), "cannot listen on " + path_.string()};
    }
    // Whoever can write the folder could have put a link in the socket's place by now.
    ::fchmodat(AT_FDCWD, path_.c_str(), 0666, AT_SYMLINK_NOFOLLOW);
}

ControlServer::~ControlServer() {
    ::unlink(path_.c_str());
}

}  // namespace haof
