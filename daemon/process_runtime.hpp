// The daemon's TaskRuntime: the worker processes and the thread that dispatches them, as the
// control thread sees them. It also stores the tasks' phases ahead of their releases.
#pragma once

#include "control/control_loop.hpp"
#include "dispatch_thread.hpp"
#include "options.hpp"
#include "phase_file.hpp"

namespace haof {

class ProcessRuntime final : public TaskRuntime {
public:
    /// Starts the tasks under the loop's first table. `wakeup` is notified when something has
    /// happened that should not wait for the next sample.
    ProcessRuntime(const Options& options, ControlLoop& loop, Board& board, bool real_time,
                   const Wakeup& wakeup);

    DispatchStatus poll(std::span<const TaskId> leaving) override;
    void propose(const DispatchTable& table, Urgency urgency) override;
    void grow(const Config& by_id, std::vector<AddedTask> added) override;

    /// Starts new workers in place of those that have died.
    void replace_dead_workers();
    /// Returns whether a core or a worker was lost since the previous call.
    bool needs_early_sample() { return std::exchange(needs_early_sample_, false); }
    /// Returns whether the last job had ended at the last poll.
    [[nodiscard]] bool finished() const { return finished_; }
    /// Describes what live injection had done by the last poll.
    [[nodiscard]] Event injection_summary() const;

    /// Stores the tasks' phases anew, since the stored ones go by the wall clock after a reboot.
    void wall_clock_jumped() { store_phases(true); }

    /// These three call the Dispatcher's methods of the same names.
    void stop_releases();
    void drain();
    void abandon();
    /// Waits a few seconds at most, after the last job, for the disk to have the results and the
    /// tasks' phases.
    void finish();

private:
    std::vector<WorkerHandle> start_missing_workers(Nanos timeout);
    void attach(std::vector<WorkerHandle>& workers);
    void forward_mailbox();
    void store_phases(bool force = false);
    void flush_phases();
    void note(Event event);

    ControlLoop& loop_;
    const TaskIdMap& ids_ = loop_.task_ids();
    DispatchTable table_;  ///< the latest that was proposed
    DispatchCounters counters_;
    DispatchEvents mailbox_;
    bool finished_ = false;
    bool needs_early_sample_ = false;
    bool has_new_tasks_ = false;  ///< whose phases must be on the disk before they start
    InjectionCounts injected_;
    PhaseFile phase_file_;
    PhaseTracker phases_;
    // These end in reverse: dispatch stops, the sockets close, and the workers are waited for.
    WorkerPool pool_;
    ProcessExecutor executor_;
    std::optional<DispatchThread> dispatch_;
};

}  // namespace haof
