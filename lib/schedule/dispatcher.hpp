// The scheduler. It releases jobs, gives each core to its most urgent run, enforces budgets, votes
// on results and switches between plans. It reads no clock and starts no process: the daemon and
// the simulator tell it the time, and it acts through an Executor.
#pragma once

#include <vector>

#include "schedule/core_queue.hpp"
#include "schedule/counters.hpp"
#include "schedule/executor.hpp"
#include "schedule/online_demand_test.hpp"
#include "schedule/timer_heap.hpp"

namespace haof::inline schedule {

enum class Urgency : std::uint8_t {
    when_safe,  ///< as soon as every deadline provably holds, and task by task if need be
    at_once,    ///< the running table cannot be kept anyway
};

/// A dispatch table that cannot be adopted whole within this time is adopted task by task.
inline constexpr Nanos whole_takeover_timeout = std::chrono::milliseconds{500};
/// Tasks that still wait after this time, and after the jobs that were in flight at the proposal,
/// release no job until they have moved. Two that are to swap full cores need that.
inline constexpr Nanos takeover_timeout = std::chrono::seconds{10};

/// A task that a reload adds to those that run.
struct AddedTask {
    TaskId task{};
    std::optional<TaskId> replaces;        ///< the task whose job numbers it continues
    std::optional<Instant> first_release;  ///< if it keeps a phase and replaces no task
};

/// Implements partitioned, preemptive earliest-deadline-first (EDF) scheduling. The caller reports
/// what has happened, and then calls advance(). No method allocates memory after construction.
class Dispatcher {
public:
    /// A task's first job is released at `start`, unless `first_releases` has a time for it. That
    /// may lie before `start` only if the job's deadline can still be met.
    Dispatcher(const System& system, const DispatchTable& table, Instant start, Executor& executor,
               std::span<const std::optional<Instant>> first_releases = {});

    /// Makes the dispatcher pass an idle core's next run to Executor::arm() up to `lead` before its
    /// release, and raise the core's frequency then. This does not change which runs start, or
    /// when.
    void arm_ahead(Nanos lead);

    void run_ended(Instant now, RunKey id, const RunResult& result);

    /// Offers a new dispatch table, in place of any earlier one that has not been adopted.
    void propose(const DispatchTable& table, Urgency urgency);

    /// Returns the time since which some proposed table has been waiting, or std::nullopt if none
    /// is.
    [[nodiscard]] std::optional<Instant> waiting_since() const { return waiting_since_; }

    /// Makes room for the tasks of a reload without allocating. `larger` is a new dispatcher for
    /// all task ids, in which every task is absent. This one swaps buffers with it, so that the
    /// caller frees the old ones. An added task has a new id or that of a task that has left, and
    /// begins with the first table that holds it. A waiting proposal is withdrawn, since it was
    /// made for other tasks.
    void grow(Dispatcher& larger, std::span<const AddedTask> added_tasks);

    /// Returns whether the task is absent from the table and has no job in flight.
    [[nodiscard]] bool has_left(TaskId task) const;

    /// Releases no job at or after `last`, unless an armed run of that job has started already.
    void stop_releases(Instant last);

    /// Finishes at the first instant with no job in flight. Until then it releases only the jobs
    /// that are due no later than one in flight, so that short tasks go on beside a long job.
    void drain();

    /// Releases no more jobs, and fails the jobs in flight.
    void abandon(Instant now);

    /// Enforces the budgets, deadlines and releases that are due by `now`, and starts runs.
    void advance(Instant now);

    /// Returns when advance() is next needed if no run ends before then, or Instant::max() for
    /// never.
    [[nodiscard]] Instant next_wake() const;

    /// Returns whether releases have stopped and every job has ended.
    [[nodiscard]] bool finished() const {
        return (draining_ || counters_.at >= last_release_) && in_flight_ == 0;
    }

    [[nodiscard]] const DispatchCounters& counters() const { return counters_; }

private:
    void charge(Instant now);
    void charge_until(Instant now);
    void enforce_budget(RunKey id);
    bool grant_grace(Run& run);
    [[nodiscard]] bool would_prolong_drain(const JobStream& stream) const;
    void fire_timers();
    void release(TaskId task);
    void enqueue_run(Job& job);
    void end_run(Job& job, std::size_t run, const RunResult& result);
    void vote(Job& job);
    void abort_job(Job& job, JobOutcome outcome);
    void close(Job& job, JobOutcome outcome);
    void dispatch();
    void set_steps();

    void find_next_runs();
    void consider_release(TaskId task);
    void arm_next_runs();
    [[nodiscard]] Instant next_release_to_handle() const;
    void pass_armed_releases(Instant now);
    void start_armed_runs(Job& job);
    [[nodiscard]] bool is_armed(RunKey id) const;
    void disarm_all();

    void consider_proposal();
    [[nodiscard]] bool is_being_added(TaskId task) const;
    void adopt_whole();
    void adopt_task_by_task();
    void try_to_adopt(TaskId task);
    [[nodiscard]] bool fits_beside_the_rest(const Placement& placement);
    [[nodiscard]] bool is_being_replaced(TaskId task) const;
    void suspend_waiting_tasks();
    [[nodiscard]] bool ready_to_change(TaskId task);
    [[nodiscard]] bool align_first_release(TaskId added);
    void begin(TaskId task);
    [[nodiscard]] bool deadlines_hold_after_adoption();
    void set_timers();

    Executor& executor_;
    DispatchCounters counters_;
    DispatchTable table_;
    DispatchTable proposal_;
    std::optional<Urgency> proposed_;
    std::optional<Instant> waiting_since_;
    std::size_t next_to_try_ = 0;  ///< where a switch task by task goes on
    bool draining_ = false;
    Instant last_release_ = Instant::max();
    std::size_t in_flight_ = 0;
    std::optional<Nanos> lead_;
    Instant next_arming_ = Instant::max();

    ByTaskId<JobStream> streams_;
    ByTaskId<AddedTask> added_tasks_;  ///< how each task came, or is to come
    ByTaskId<int> levels_;
    TimerHeap releases_;
    TimerHeap deadlines_;
    OnlineDemandTest demand_test_;

    enum class Arming : std::uint8_t { due, armed, declined };
    /// The run that an idle core will start at a release within the lead.
    struct NextRun {
        Instant release;
        Instant deadline;
        RunKey id;
        StepIndex step = 0;
        Arming arming = Arming::due;
    };
    struct CoreState {
        CoreQueue queue;
        CoreIndex domain = 0;
        bool affected = false;  ///< the proposal puts new work on this core
        bool starting = false;
        StepIndex wanted_step = 0;      ///< of the frequency domain that this core heads
        std::optional<StepIndex> step;  ///< the step that this domain was last set to
        std::optional<NextRun> next;

        [[nodiscard]] bool armed() const { return next && next->arming == Arming::armed; }
        [[nodiscard]] bool unoccupied() const {
            return queue.idle() && (!next || next->arming == Arming::due);
        }
    };
    std::vector<CoreState> cores_;
};

}  // namespace haof::schedule
