#include "schedule/online_demand_test.hpp"

#include <algorithm>

#include "schedule/feasibility.hpp"

namespace haof::inline schedule {
namespace {

/// These limits bound the time that one test takes from the dispatch thread.
constexpr std::size_t max_demand_visits = 20'000;
constexpr std::size_t min_rounds = 20;

}  // namespace

bool OnlineDemandTest::meets_deadlines(Instant now, const ByTaskId<JobStream>& streams,
                                       const DispatchTable& future, CoreIndex core,
                                       const std::optional<Demand>& pause) {
    demands_.clear();
    for (const TaskId task : streams.indices()) {
        for (const Job& job : streams[task].recent_jobs()) {
            add_unfinished(now, job, core);
        }
        add_future(now, streams[task], future.tasks[task], core);
    }
    if (pause) {
        demands_.push_back(*pause);
    }
    return schedulable();
}

std::optional<CoreSetting> OnlineDemandTest::setting_for(const ByTaskId<JobStream>& streams,
                                                         const DispatchTable& mix, CoreIndex core) {
    demands_.clear();
    for (const TaskId task : streams.indices()) {
        // As seen from its own next release, each task is released at once.
        add_future(streams[task].next_release(), streams[task], mix.tasks[task], core);
    }
    if (utilization(demands_) > mix.max_utilization) {
        return std::nullopt;
    }
    CoreSetting setting = mix.cores[core];
    if (const auto pause =
            mix.rt_throttle ? throttling_pause(demands_, *mix.rt_throttle) : std::nullopt) {
        setting.pause = pause;
        demands_.push_back(*pause);
    }
    return schedulable() ? std::optional{setting} : std::nullopt;
}

bool OnlineDemandTest::schedulable() {
    const std::size_t rounds = std::max(max_demand_visits / (demands_.size() + 1), min_rounds);
    return edf_schedulable(demands_, static_cast<int>(rounds));
}

void OnlineDemandTest::add_unfinished(Instant now, const Job& job, CoreIndex core) {
    if (job.outcome) {
        return;
    }
    Nanos work{};
    for (const Run& run : job.runs) {
        if (run.slot.core == core && run.state != RunState::ended) {
            work += run.left;
        }
    }
    if (job.spare_unused() && job.runs.front().slot.core == core) {
        work += job.runs.front().slot.budget;
    }
    if (work > Nanos::zero()) {
        demands_.push_back({work, job.deadline - now, aperiodic});
    }
}

void OnlineDemandTest::add_future(Instant now, const JobStream& stream, const Placement& placement,
                                  CoreIndex core) {
    Nanos work{};
    for (const RunSlot& slot : placement.slots) {
        work += slot.core == core ? slot.budget : Nanos::zero();
    }
    if (work > Nanos::zero()) {
        work += has_spare(placement.mode) ? placement.slots.front().budget : Nanos::zero();
        demands_.push_back(
            {work, stream.next_release() + stream.deadline() - now, stream.period()});
    }
}

}  // namespace haof::schedule
