// Reads the system's clocks. Code in lib/ never does so, and is told the time instead.
#pragma once

#include <chrono>
#include <ctime>

#include "base/units.hpp"

namespace haof::inline posix {

inline Instant monotonic_now() {
    return std::chrono::steady_clock::now();
}

inline Nanos read_clock(clockid_t clock) {
    timespec time{};
    ::clock_gettime(clock, &time);
    return std::chrono::seconds{time.tv_sec} + Nanos{time.tv_nsec};
}

/// Converts an Instant to a time on CLOCK_MONOTONIC.
inline timespec timespec_of(Instant time) {
    const Nanos::rep nanos = Nanos{time.time_since_epoch()}.count();
    return {nanos / std::nano::den, nanos % std::nano::den};
}

/// Returns the wall clock minus the monotonic one. That changes only when the wall clock is set, or
/// the machine has slept.
inline Nanos wall_clock_offset() {
    return std::chrono::system_clock::now().time_since_epoch() - monotonic_now().time_since_epoch();
}

}  // namespace haof::posix
