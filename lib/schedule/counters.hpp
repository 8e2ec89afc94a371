// The running totals of jobs and of busy time. The dispatcher keeps them, and the control loop
// works out load, heat and wear from their differences.
#pragma once

#include <vector>

#include "schedule/job.hpp"
#include "schedule/job_counts.hpp"

namespace haof::inline schedule {

struct TaskCounters {
    JobCounts jobs;
    RunTimes times;
    std::uint64_t undetected = 0;  ///< failed jobs that looked sound; only a simulation knows
    /// The task's latest release, or the latest that it went without because it was shed.
    std::optional<Instant> last_release;

    TaskCounters& operator+=(const TaskCounters& more) {
        jobs += more.jobs;
        times += more.times;
        undetected += more.undetected;
        last_release = std::max(last_release, more.last_release);
        return *this;
    }
};

struct CoreCounters {
    std::vector<Nanos> busy;  ///< busy time, by the StepIndex that the core was set to
    StepIndex idle_step = 0;  ///< the step that the core now idles at
    std::uint64_t runs = 0;
};

/// Everything that the dispatcher has done since it started. Because these are totals, a reader
/// that falls behind loses nothing.
template <class Index>
struct CountersBy {
    Instant at;
    IndexedVector<Index, TaskCounters> tasks;
    std::vector<CoreCounters> cores;

    static CountersBy empty(const System& system, Instant at) {
        CountersBy counters{at, IndexedVector<Index, TaskCounters>(system.tasks.size())};
        for (CoreIndex core = 0; core < system.cores.size(); ++core) {
            counters.cores.push_back({std::vector<Nanos>(cluster_of(system, core).steps.size())});
        }
        return counters;
    }
};

/// The counters as the dispatcher keeps them.
using DispatchCounters = CountersBy<TaskId>;
/// The counters of the configured tasks, as the controller and the board read them.
using Counters = CountersBy<TaskIndex>;

void count_ended_job(DispatchCounters& counters, const Job& ended);

}  // namespace haof::schedule
