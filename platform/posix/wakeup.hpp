// Wraps an eventfd, with which a real-time thread can wake another thread without blocking.
#pragma once

#include <sys/eventfd.h>

#include "posix/descriptor.hpp"
#include "posix/error_codes.hpp"

namespace haof::inline posix {

/// Lets one thread wake another without taking a lock.
class Wakeup {
public:
    Wakeup() : event_(or_throw(::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "making an eventfd")) {}

    void notify() const { ::eventfd_write(event_.get(), 1); }

    /// Clears a pending notification, and returns whether there was one.
    bool clear() const {
        eventfd_t count = 0;
        return ::eventfd_read(event_.get(), &count) == 0;
    }

    void wait() const {
        pollfd watched{event_.get(), POLLIN, 0};
        while (!clear()) {
            ::poll(&watched, 1, -1);
        }
    }

    /// Returns a descriptor that is readable while a notification is pending.
    [[nodiscard]] const Descriptor& descriptor() const { return event_; }

private:
    Descriptor event_;
};

}  // namespace haof::posix
