#pragma once

#include <sys/signalfd.h>

#include <csignal>
#include <optional>

#include "posix/descriptor.hpp"
#include "posix/failure.hpp"

namespace haof {

/// SIGTERM, SIGINT and SIGHUP, as a queue. Made before any thread, and kept across reloads, so
/// that none is lost and none cuts the restoring of settings short.
class Signals {
public:
    Signals() {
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

}  // namespace haof
