// The daemon's real-time thread, which runs the dispatcher against the monotonic clock.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <thread>

#include "executor/process_executor.hpp"

namespace haof {

/// The thread shares no lock with any other. Other threads hand it a function and wait, so it never
/// waits for them.
class DispatchThread {
public:
    /// Starts the thread. The first jobs are released at once or at their `first_releases`, and
    /// none after `duration`. `wakeup` is notified when the last job has ended.
    DispatchThread(const System& system, const DispatchTable& table,
                   std::vector<std::optional<Instant>> first_releases,
                   std::optional<Nanos> duration, ProcessExecutor& executor, int priority,
                   const Wakeup& wakeup);
    DispatchThread(const DispatchThread&) = delete;
    DispatchThread& operator=(const DispatchThread&) = delete;
    ~DispatchThread();

    /// Runs `action` on the thread, with the dispatcher up to date. The action must be short,
    /// and must not allocate. If the thread is stuck then so is the caller, and systemd's watchdog
    /// expires.
    void call(const std::function<void(Dispatcher&)>& action);

private:
    class Loop;

    std::atomic<const std::function<void(Dispatcher&)>*> action_ = nullptr;  ///< null to stop
    std::exception_ptr failure_;
    Wakeup called_;
    Wakeup returned_;
    std::unique_ptr<Loop> loop_;
    std::thread thread_;
};

}  // namespace haof
