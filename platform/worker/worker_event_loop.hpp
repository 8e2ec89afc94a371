// The poll loop of a worker process, which watches the daemon's socket and the task's processes.
#pragma once

#include <optional>

#include "worker/child.hpp"
#include "worker/injector.hpp"
#include "worker/messages.hpp"

namespace haof::inline worker {

/// A worker throws this when the daemon has closed its socket.
struct DaemonGone {};

/// Which of a child's pipes to wait for.
struct PollMask {
    bool output = false;
    bool input = false;
    bool successor_output = false;
};

struct ReceivedCommand {
    WorkerCommand command;
    Descriptor input;
};

/// The one place where a worker waits. Meanwhile it reaps children, drains their standard
/// error, and ends the present run, by throwing RunFault, when the daemon or the budget says so.
class WorkerEventLoop {
public:
    explicit WorkerEventLoop(Descriptor socket);

    /// The command or the check of the present run.
    std::optional<Child> transient;
    /// The process that serves one job after another.
    std::optional<Child> resident;
    /// The process that is starting up in order to take the resident's place.
    std::optional<Child> successor;
    Injector injector;
    /// Whether the resident process lost the vote on an earlier job while it was making the present
    /// run.
    bool outvoted = false;

    /// Waits during a run. It returns when a pipe is ready or a child has ended, and sometimes
    /// sooner.
    void wait(Child& child, PollMask mask);
    /// Waits between runs. It returns a command, or std::nullopt when a process has written or
    /// ended.
    std::optional<ReceivedCommand> wait_for_command();

    /// Starts the run's clocks. What the resident process computes until its CPU clock reads
    /// `resident_cpu_time` is not charged to the run.
    void begin_run(const WorkerCommand& command, Nanos resident_cpu_time);
    /// Kills the transient child, and whatever is not part of the resident or its successor.
    void kill_children();
    /// Collects the children that have ended, and says whether any is left.
    bool reap();

    void report(const WorkerReport& report, int attached = -1) const;

private:
    bool sleep(const Child* child, PollMask mask, std::optional<Nanos> limit = std::nullopt);
    std::optional<ReceivedCommand> receive();
    void reap(pid_t zombie);
    void check_budget();

    Descriptor socket_;
    Descriptor child_signals_;
    WorkerCommand run_;
    Instant began_;
    Nanos resident_cpu_time_{};  ///< its CPU clock when the run began
};

}  // namespace haof::worker
