// Receives the daemon's signals through a descriptor, so that its event loop handles them like any
// other input.
#pragma once

#include <sys/signalfd.h>

#include <csignal>
#include <optional>

#include "posix/descriptor.hpp"
#include "posix/error_codes.hpp"

namespace haof::inline posix {

/// Blocks and queues SIGTERM, SIGINT and SIGHUP. It must be made before any thread, and kept across
/// reloads, so that no signal is lost and none cuts the restoring of settings short.
class SignalQueue {
public:
    SignalQueue() {
        std::signal(SIGPIPE, SIG_IGN);
        std::signal(SIGXFSZ, SIG_IGN);
        std::signal(SIGCHLD, SIG_DFL);
        sigset_t set;
        ::sigemptyset(&set);
        for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
            ::sigaddset(&set, signal);
        }
        ::sigprocmask(SIG_BLOCK, &set, nullptr);
        queue_ = Descriptor{
            or_throw(::signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK), "watching for signals")};
    }

    /// Returns the next pending signal, or std::nullopt if there is none. It never waits.
    [[nodiscard]] std::optional<int> take() const {
        signalfd_siginfo signal{};
        if (::read(queue_.get(), &signal, sizeof signal) != sizeof signal) {
            return std::nullopt;
        }
        return static_cast<int>(signal.ssi_signo);
    }

    [[nodiscard]] const Descriptor& descriptor() const { return queue_; }

private:
    Descriptor queue_;
};

}  // namespace haof::posix
