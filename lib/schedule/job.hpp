// Jobs and runs as the dispatcher tracks them. A job is one release of a task, and a run is one
// execution of that job: a copy, or the spare that may follow the copies.
#pragma once

#include "schedule/dispatch_table.hpp"
#include "schedule/job_counts.hpp"
#include "schedule/job_ring.hpp"
#include "schedule/run.hpp"

namespace haof::inline schedule {

enum class RunState : std::uint8_t { waiting, started, ended };

struct Run {
    RunSlot slot;
    RunState state = RunState::waiting;
    Nanos left{};   ///< what remains of its budget
    Nanos grace{};  ///< the time granted beyond its budget
    Instant started = Instant::min();
    Instant ended;

    /// Returns the time for which the run has held its core, which is what its budget counts.
    [[nodiscard]] Nanos held() const { return slot.budget + grace - left; }
};

/// One release of a task. It keeps the placement that it was released with, whatever plan follows.
struct Job {
    TaskId task{};
    std::uint64_t number = 0;
    Instant release;
    Instant deadline;
    Placement placement;
    boost::container::static_vector<Run, max_runs> runs;
    boost::container::static_vector<RunResult, max_runs> results;  ///< one for each run

    std::optional<JobOutcome> outcome;  ///< std::nullopt while the job is in flight
    std::optional<std::size_t> accepted_run;

    [[nodiscard]] RunKey id_of(std::size_t run) const { return {task, number, run}; }
    [[nodiscard]] bool all_runs_ended() const;
    [[nodiscard]] bool spare_unused() const { return runs.size() < run_count(placement.mode); }

    /// Returns whether a comparing mode accepted a result that no second run confirmed.
    [[nodiscard]] bool uncompared() const;
    /// Adds the run of the next copy, or the spare once every copy has one.
    RunKey add_run();
};

/// A task's releases, and its jobs in flight.
class JobStream {
public:
    JobStream(TaskId index, const Task& task, Instant first_release);

    [[nodiscard]] Nanos period() const { return period_; }
    [[nodiscard]] Nanos deadline() const { return deadline_; }
    [[nodiscard]] Instant next_release() const { return next_release_; }
    [[nodiscard]] std::uint64_t next_number() const { return next_number_; }
    [[nodiscard]] bool has_begun() const { return begun_; }

    /// Sets the first release. It may only be called before begin().
    void set_first_release(Instant time) { next_release_ = time; }
    void begin(std::uint64_t first_number) {
        next_number_ = first_number;
        begun_ = true;
    }

    /// Releases the job that is due, without its runs. The oldest job in the ring must have ended.
    Job& release(const Placement& placement);
    void skip_release() { next_release_ += period_; }

    /// Returns the job with this number, or null once it has ended.
    Job* in_flight(std::uint64_t number) {
        Job& job = in_ring(jobs_, number);
        return job.number == number && !job.outcome ? &job : nullptr;
    }

    /// Returns whether a job is in flight whose deadline lies after `time`.
    [[nodiscard]] bool in_flight_after(Instant time) const;

    /// Returns the ring of jobs, which also holds some that have ended.
    [[nodiscard]] const std::vector<Job>& recent_jobs() const { return jobs_; }
    std::vector<Job>& recent_jobs() { return jobs_; }

private:
    TaskId index_;
    Nanos period_;
    Nanos deadline_;
    Instant next_release_;
    std::uint64_t next_number_ = 0;
    bool begun_ = false;
    std::vector<Job> jobs_;  ///< a ring, by job number
};

}  // namespace haof::schedule
