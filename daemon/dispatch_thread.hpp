// The daemon's real-time thread, which runs the dispatcher against the monotonic clock.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <thread>

#include "process/process_executor.hpp"

namespace haof {

/// The thread shares no lock with any other. Other threads hand it a function and wait, so it never
/// waits for them.
class DispatchThread {
public:
    /// Starts the thread. The first jobs are released at once or at their `first_releases`, and
    /// none after `duration`. `wakeup` is notified when the last job has ended.
    DispatchThread(const System& system, const Timetable& timetable,
                   std::vector<std::optional<Instant>> first_releases,
                   std::optional<Nanos> duration, ProcessExecutor& executor, int priority,
                   const Wakeup& alarm);
    DispatchThread(const DispatchThread&) = delete;
    DispatchThread& operator=(const DispatchThread&) = delete;
    ~DispatchThread();

    /// Runs `function` on the thread, with the dispatcher up to date. The function must be short,
    /// and must not allocate. If the thread is stuck then so is the caller, and systemd's watchdog
    /// expires.
    void call(const std::function<void(Dispatcher&)>& errand);

private:
    class Loop;

    std::atomic<const std::function<void(Dispatcher&)>*> errand_ = nullptr;  ///< null to stop
    std::exception_ptr failure_;
    Wakeup errand_given_;
    Wakeup errand_done_;
    std::unique_ptr<Loop> loop_;
    std::thread thread_;
};

}  // namespace haof
