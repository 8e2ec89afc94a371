#include "schedule/tally.hpp"

#include <algorithm>

namespace haof {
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
    times.worst_share =
        std::max(times.worst_share, std::chrono::duration<double, std::nano>{measured} / declared);
}

}  // namespace

Tally Tally::empty(const System& system, Instant at) {
    Tally tally{.at = at, .tasks = std::vector<TaskTally>(system.tasks.size())};
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        tally.cores.push_back({std::vector<Nanos>(cluster_of(system, core).steps.size())});
    }
    return tally;
}

void Tally::count(const Job& ended) {
    TaskTally& task = tasks[ended.task];
    ++counter_for(task.jobs, ended.outcome.value_or(JobOutcome::missed));
    for (std::size_t run = 0; run < ended.runs.size(); ++run) {
        const Slot& slot = ended.runs[run].slot;
        ++cores[slot.core].runs;
        if (ended.results[run].fault == Fault::none) {
            add_time(task.times, ended.results[run].cpu_time, slot.declared);
        }
    }
}

}  // namespace haof
