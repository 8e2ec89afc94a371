#pragma once

#include "control/controller.hpp"
#include "control/task_id_map.hpp"
#include "dispatch_thread.hpp"
#include "options.hpp"
#include "phase_file.hpp"

namespace haof {

/// The running tasks, as the control thread sees them: their workers and the thread that
/// dispatches them. It carries the controller's orders there, and the news back.
class Workshop {
public:
    /// Starts the controller's first order. `alarm` is rung when there is news that cannot wait.
    Workshop(const Options& options, const Config& config, Board& board, Controller& controller,
             bool real_time, const Wakeup& wakeup);

    /// Tells the controller what has happened, and gives the totals as of now.
    Counters catch_up();
    /// Whether the news so far means that the board should be read before its time.
    bool take_concern() { return std::exchange(concerned_, false); }
    /// As of the last catch_up().
    [[nodiscard]] bool finished() const { return finished_; }

    /// Stores the tasks' phases anew, since the stored ones go by the wall clock after a reboot.
    void wall_clock_jumped();

    /// What live injection has done until then.
    [[nodiscard]] Event injection_summary() const;

    /// Makes room for the tasks of `next`, and gives the totals by those. They take over with the
    /// next order. If it throws, nothing has changed.
    Counters change_to(const Config& next);

    /// Fills vacant posts, and passes on the controller's order if it has one.
    void follow_orders();

    void stop_releases();
    /// As Dispatcher::drain().
    void drain();
    /// Fails the jobs in flight.
    void abandon();
    /// After the last job: waits a few seconds at most for the disk to have the results and the
    /// tasks' phases.
    void finish();

private:
    std::vector<WorkerHandle> start_missing(Nanos timeout);
    void take_news(const Dispatcher& dispatcher);
    void pass_on_news();
    std::vector<std::optional<Instant>> resume_phases();
    void store_phases(std::optional<Phases> phases);
    void flush_phases(std::optional<Phases> phases);
    void report_waiting_plan();

    TaskIdMap berths_;
    Controller& controller_;
    DispatchTable table_;  ///< the latest, by berth
    Counters counters_;    ///< by berth
    DispatchEvents mailbox_;
    bool finished_ = false;
    bool concerned_ = false;
    std::optional<Instant> plan_waiting_since_;
    bool waiting_plan_reported_ = false;
    InjectionCounts injected_;
    System configured_;  ///< has the tasks in the configuration's order
    PhaseFile phase_file_;
    PhaseTracker phases_;
    // They end in reverse: dispatch stops, the sockets close, and the workers are waited for.
    WorkerPool pool_;
    ProcessExecutor executor_;
    std::optional<DispatchThread> dispatch_;
};

}  // namespace haof
