#pragma once

#include <vector>

#include "schedule/alarm_heap.hpp"
#include "schedule/core_queue.hpp"
#include "schedule/executor.hpp"
#include "schedule/lookahead.hpp"
#include "schedule/tally.hpp"

namespace haof {

enum class Urgency : std::uint8_t {
    when_safe,  ///< as soon as every deadline provably holds, and task by task if need be
    at_once,    ///< the running timetable cannot be kept anyway
};

/// A timetable that cannot be adopted whole within this time is adopted task by task.
inline constexpr Nanos whole_takeover_timeout = std::chrono::milliseconds{500};
/// Tasks that still wait after this time, and after the jobs that were in flight at the proposal,
/// release no job until they have moved. Two that are to swap full cores need that.
inline constexpr Nanos takeover_timeout = std::chrono::seconds{10};

/// A task that is to join those that run.
struct Arrival {
    TaskIndex task = 0;
    std::optional<TaskIndex> predecessor;  ///< the one that it replaces, and whose jobs it goes on
    std::optional<Instant> first_release;  ///< if it has a phase to keep, and no predecessor
};

/// Partitioned preemptive EDF with budgets, voting and changes of plan. Tell it what happened,
/// then call advance(). It allocates nothing once it is made.
class Dispatcher {
public:
    /// A task's first job is released at `start`, unless `first_releases` has a time for it. That
    /// may lie before `start` only if the job's deadline can still be met.
    Dispatcher(const System& system, const Timetable& timetable, Instant start, Executor& executor,
               std::span<const std::optional<Instant>> first_releases = {});

    /// From now on, the run that an idle core will start next goes to Executor::arm() up to `lead`
    /// before its release, and its clock rises then. Which runs start, and when, stays the same.
    void arm_ahead(Nanos lead);

    void run_ended(Instant now, RunKey id, const RunResult& result);

    /// Replaces any earlier proposal that has not been adopted.
    void propose(const Timetable& timetable, Urgency urgency);

    /// When the oldest proposal was made that has been neither adopted nor overtaken by one that
    /// was.
    [[nodiscard]] std::optional<Instant> waiting_since() const { return waiting_since_; }

    /// Takes its memory for more or other tasks from `roomier`, a new dispatcher for them all in
    /// which all are absent, and leaves its own there to be freed. An arrival's index is new, or
    /// that of a task that has left. It begins with the first timetable that has it. A proposal
    /// that waits is withdrawn, since it was made for other tasks.
    void make_room(Dispatcher& roomier, std::span<const Arrival> arrivals);

    /// Whether the task is absent, with no job in flight.
    [[nodiscard]] bool has_left(TaskIndex task) const;

    /// No job is released at or after `last`, unless an armed run of it has started already.
    void stop_releases(Instant last);

    /// Finishes at the first instant with no job in flight. Until then it releases only the jobs
    /// that are due no later than one in flight, so that short tasks go on beside a long job.
    void drain();

    /// Releases nothing more, and fails the jobs in flight.
    void abandon(Instant now);

    /// Does all that is due by `now`.
    void advance(Instant now);

    /// When advance() is next needed if no run ends before. Instant::max() for never.
    [[nodiscard]] Instant next_wake() const;

    /// Releases have stopped, and every job has ended.
    [[nodiscard]] bool finished() const {
        return (draining_ || tally_.at >= last_release_) && in_flight_ == 0;
    }

    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    void charge(Instant now);
    void charge_until(Instant now);
    void enforce_budget(RunKey id);
    bool grant_grace(Run& run);
    [[nodiscard]] bool would_prolong_drain(const JobStream& stream) const;
    void ring_alarms();
    void release(TaskIndex task);
    void enqueue_run(Job& job);
    void end_run(Job& job, std::size_t run, const RunResult& result);
    void judge(Job& job);
    void cut_short(Job& job, JobOutcome outcome);
    void close(Job& job, JobOutcome outcome);
    void dispatch();
    void set_steps();

    void foresee();
    void consider_release(TaskIndex task);
    void arm_next_runs();
    [[nodiscard]] Instant next_release_to_attend() const;
    void pass_armed_releases(Instant now);
    void start_armed_runs(Job& job);
    [[nodiscard]] bool is_armed(RunKey id) const;
    void stand_down();

    void consider_proposal();
    [[nodiscard]] bool arrives(TaskIndex task) const;
    void adopt_whole();
    void adopt_task_by_task();
    void try_to_adopt(TaskIndex task);
    [[nodiscard]] bool fits_beside_the_rest(const Placement& placement);
    [[nodiscard]] bool has_successor(TaskIndex task) const;
    void suspend_waiting_tasks();
    [[nodiscard]] bool ready_to_change(TaskIndex task);
    [[nodiscard]] bool line_up(TaskIndex arrival);
    void begin(TaskIndex task);
    [[nodiscard]] bool deadlines_hold_after_adoption();
    void set_alarms();

    Executor& executor_;
    Tally tally_;
    Timetable timetable_;
    Timetable proposal_;
    std::optional<Urgency> proposed_;
    std::optional<Instant> waiting_since_;
    TaskIndex next_to_try_ = 0;  ///< in a takeover task by task
    bool draining_ = false;
    Instant last_release_ = Instant::max();
    std::size_t in_flight_ = 0;
    std::optional<Nanos> lead_;
    Instant next_foresight_ = Instant::max();

    std::vector<JobStream> streams_;  ///< by TaskIndex
    std::vector<Arrival> arrivals_;   ///< by TaskIndex: how each task came, or is to come
    std::vector<int> levels_;         ///< by TaskIndex
    AlarmHeap releases_;
    AlarmHeap deadlines_;
    Lookahead lookahead_;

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
        bool affected = false;  ///< by the proposal
        bool starting = false;
        StepIndex wanted_step = 0;      ///< of the domain that this core stands for
        std::optional<StepIndex> step;  ///< likewise
        std::optional<NextRun> next;

        [[nodiscard]] bool armed() const { return next && next->arming == Arming::armed; }
        [[nodiscard]] bool unoccupied() const {
            return queue.idle() && (!next || next->arming == Arming::due);
        }
    };
    std::vector<CoreState> cores_;
};

}  // namespace haof
