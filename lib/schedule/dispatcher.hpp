#pragma once

#include <vector>

#include "schedule/alarm_heap.hpp"
#include "schedule/core_queue.hpp"
#include "schedule/executor.hpp"
#include "schedule/lookahead.hpp"
#include "schedule/tally.hpp"

namespace haof {

enum class Urgency : std::uint8_t {
    when_safe,  ///< at the first instant from which every deadline provably holds
    at_once,    ///< the running timetable cannot be kept anyway
};

/// Partitioned preemptive EDF with budgets, voting and changes of plan. Tell it what happened,
/// then call advance(). It allocates nothing once it is made.
class Dispatcher {
public:
    /// Every task's first job is released at `start`.
    Dispatcher(const System& system, const Timetable& timetable, Instant start, Executor& executor);

    void run_ended(Instant now, RunKey id, const RunResult& result);

    /// Replaces any earlier proposal that has not been adopted.
    void propose(const Timetable& timetable, Urgency urgency);

    /// No job is released at or after `last`.
    void stop_releases(Instant last);

    /// Releases nothing more, and fails the jobs in flight.
    void abandon(Instant now);

    /// Does all that is due by `now`.
    void advance(Instant now);

    /// When advance() is next needed if no run ends before. Instant::max() for never.
    [[nodiscard]] Instant next_wake() const;

    /// Releases have stopped, and every job has ended.
    [[nodiscard]] bool finished() const { return tally_.at >= last_release_ && in_flight_ == 0; }

    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    Run& run_of(RunKey id);

    void charge(Instant now);
    void enforce_budget(RunKey id);
    bool grant_grace(RunKey id);
    void ring_alarms();
    void release(TaskIndex task);
    void enqueue_run(Job& job);
    void end_run(Job& job, std::size_t run, const RunResult& result);
    void judge(Job& job);
    void cut_short(Job& job, JobOutcome outcome);
    void close(Job& job, JobOutcome outcome);
    [[nodiscard]] bool safe_to_adopt();
    void dispatch();
    void set_steps();

    Executor& executor_;
    Tally tally_;
    Timetable timetable_;
    Timetable proposal_;
    std::optional<Urgency> proposed_;
    Instant last_release_ = Instant::max();
    std::size_t in_flight_ = 0;

    std::vector<JobStream> streams_;  ///< by TaskIndex
    std::vector<int> levels_;         ///< by TaskIndex
    AlarmHeap releases_;
    AlarmHeap deadlines_;
    Lookahead lookahead_;

    struct CoreState {
        CoreQueue queue;
        CoreIndex domain = 0;
        bool affected = false;  ///< by the proposal
        bool starting = false;
        StepIndex wanted_step = 0;      ///< of the domain that this core stands for
        std::optional<StepIndex> step;  ///< likewise
    };
    std::vector<CoreState> cores_;
};

}  // namespace haof
