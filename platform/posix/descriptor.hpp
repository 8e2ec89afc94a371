// Wraps a file descriptor so that it is closed exactly once.
#pragma once

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <utility>

namespace haof::inline posix {

/// Owns a file descriptor. It is empty, and converts to false, if the call that should have made it
/// failed.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() {
        if (number_ >= 0) {
            ::close(number_);
        }
    }

    [[nodiscard]] int get() const { return number_; }
    /// Hands the number over without closing it.
    [[nodiscard]] int release() { return std::exchange(number_, -1); }
    explicit operator bool() const { return number_ >= 0; }

    /// Returns whether one of poll's `events`, an error or a hang-up came before the deadline.
    [[nodiscard]] bool wait_for(short events,
                                std::chrono::steady_clock::time_point deadline) const {
        using std::chrono::milliseconds;
        pollfd watched{number_, events, 0};
        for (;;) {
            const auto left =
                std::chrono::ceil<milliseconds>(deadline - std::chrono::steady_clock::now());
            if (left.count() <= 0) {
                return false;
            }
            const int ready = ::poll(&watched, 1, static_cast<int>(left.count()));
            if (ready >= 0 || errno != EINTR) {
                return ready > 0;
            }
        }
    }

private:
    int number_ = -1;
};

}  // namespace haof::posix
