#include "notify.hpp"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>

#include "posix/descriptor.hpp"
#include "posix/sysfs_io.hpp"

namespace haof {
namespace {

std::string_view variable(const char* name) {
    const char* const value = std::getenv(name);
    return value == nullptr ? "" : value;
}

}  // namespace

void notify_manager(std::string_view state) {
    const std::string_view name = variable("NOTIFY_SOCKET");
    sockaddr_un address{AF_UNIX};
    if (name.empty() || name.size() >= sizeof address.sun_path) {
        return;
    }
    name.copy(address.sun_path, name.size());
    if (name.front() == '@') {
        address.sun_path[0] = '\0';
    }
    const Descriptor socket{::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    const timeval timeout{.tv_sec = 1};
    ::setsockopt(socket.get(), SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    ::sendto(socket.get(), state.data(), state.size(), MSG_NOSIGNAL,
             reinterpret_cast<const sockaddr*>(&address),
             static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + name.size()));
}

std::optional<Nanos> watchdog_timeout() {
    const std::int64_t microseconds = integer_in(variable("WATCHDOG_USEC")).value_or(0);
    // A script that starts the daemon passes on a watchdog that is meant for the script.
    const std::string_view watched = variable("WATCHDOG_PID");
    if (microseconds <= 0 || (!watched.empty() && integer_in(watched) != ::getpid())) {
        return std::nullopt;
    }
    // The protocol allows more than nanoseconds hold, and feeding early does no harm.
    return std::min<std::chrono::microseconds>(std::chrono::microseconds{microseconds},
                                               std::chrono::hours{1});
}

}  // namespace haof
