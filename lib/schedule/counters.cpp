#include "schedule/counters.hpp"

#include <algorithm>

namespace haof::inline schedule {
namespace {

std::uint64_t& counter_for(JobCounts& counts, JobOutcome outcome) {
    switch (outcome) {
        case JobOutcome::ok:
            return counts.ok;
        case JobOutcome::recovered:
            return counts.recovered;
        case JobOutcome::failed:
            return counts.failed;
        case JobOutcome::missed:
            break;
    }
    return counts.missed;
}

void add_time(RunTimes& times, Nanos measured, Nanos declared) {
    ++times.runs;
    times.measured += measured;
    times.declared += declared;
    times.longest = std::max(times.longest, measured);
}

double budget_share(const Run& run, const RunResult& result) {
    const double share = std::chrono::duration<double, std::nano>{run.held()} / run.slot.budget;
    return result.fault == Fault::overran ? std::max(share, 1.0) : share;
}

}  // namespace

void count_ended_job(DispatchCounters& counters, const Job& ended) {
    TaskCounters& task = counters.tasks[ended.task];
    ++counter_for(task.jobs, ended.outcome.value_or(JobOutcome::missed));
    task.jobs.uncompared += ended.uncompared() ? 1 : 0;
    for (std::size_t run = 0; run < ended.runs.size(); ++run) {
        const RunSlot& slot = ended.runs[run].slot;
        ++counters.cores[slot.core].runs;
        task.times.worst_share =
            std::max(task.times.worst_share, budget_share(ended.runs[run], ended.results[run]));
        if (ended.results[run].fault == Fault::none) {
            add_time(task.times, ended.results[run].cpu_time, slot.declared);
        }
    }
}

}  // namespace haof::schedule
