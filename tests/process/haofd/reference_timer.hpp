// A timer on each CPU that outranks all of haof, so that a test can tell a stall of the machine
// from a fault of the daemon.
#pragma once

#include <chrono>
#include <mutex>
#include <thread>
#include <vector>

#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

namespace haof::test {

/// A thread on each CPU that outranks the daemon and all its tasks, and does nothing but sleep.
/// Nothing of haof's can make it late, so when it is, the machine itself has stalled.
class ReferenceTimer {
public:
    struct Stall {
        Seconds end;  ///< in Unix time
        Seconds length;
    };

    static constexpr Nanos tick = std::chrono::milliseconds{1};

    ReferenceTimer() {
        for (const Cpu cpu : allowed_cpus()) {
            threads_.emplace_back(
                [this, cpu](const std::stop_token& stop) { keep_time(cpu, stop); });
        }
    }

    std::vector<Stall> finish() {
        threads_.clear();
        return stalls_;
    }

private:
    void keep_time(Cpu cpu, const std::stop_token& stop) {
        pin(this_thread, cpu);
        set_priority(this_thread, frequency_priority + 1);
        while (!stop.stop_requested()) {
            const Instant due = monotonic_now() + tick;
            std::this_thread::sleep_until(due);
            if (const Instant now = monotonic_now(); now - due > tick) {
                const std::scoped_lock lock{mutex_};
                stalls_.push_back({now.time_since_epoch() + wall_clock_offset(), now - due});
            }
        }
    }

    std::mutex mutex_;
    std::vector<Stall> stalls_;
    std::vector<std::jthread> threads_;
};

}  // namespace haof::test
