#include "simulation/averaged_engine.hpp"

#include <algorithm>
#include <random>

namespace haof::inline simulation {
namespace {

std::uint64_t releases_before(Instant time, Nanos period) {
    return (time.time_since_epoch() + period - Nanos{1}) / period;
}

}  // namespace

AveragedEngine::AveragedEngine(const System& system, ControlLoop& loop, std::uint64_t seed)
    : system_(system),
      controller_(loop.controller()),
      random_(seed),
      counters_(DispatchCounters::empty(system, Instant{})),
      odds_(system, loop.first_table()) {
    set_idle_steps(loop.first_table());
}

void AveragedEngine::propose(const DispatchTable& table, Urgency /*urgency*/) {
    odds_.adopt(table, counters_.at);
    set_idle_steps(table);
    controller_.table_adopted(counters_.at, table.serial);
}

void AveragedEngine::run_until(Instant time) {
    const Seconds elapsed = time - counters_.at;
    for (const TaskId task : counters_.tasks.indices()) {
        const Nanos period = system_.tasks[position_of(task)].period;
        for (const RunSlot& slot : odds_.placement(task).slots) {
            counters_.cores[slot.core].busy[slot.step] +=
                std::chrono::round<Nanos>(elapsed * (Seconds{slot.declared} / period));
        }
        count_jobs(task, releases_before(time, period) - releases_before(counters_.at, period));
    }
    counters_.at = time;
}

void AveragedEngine::set_idle_steps(const DispatchTable& table) {
    for (CoreIndex core = 0; core < counters_.cores.size(); ++core) {
        counters_.cores[core].idle_step = table.cores[core].idle_step;
    }
}

void AveragedEngine::count_jobs(TaskId task, std::uint64_t jobs) {
    JobCounts& counts = counters_.tasks[task].jobs;
    RunTimes& times = counters_.tasks[task].times;
    if (odds_.placement(task).slots.empty()) {
        counts.shed += jobs;
        return;
    }
    const OutcomeProbabilities& odds = odds_.of(task);
    const std::uint64_t faulty = draw(jobs, odds.total());
    const std::uint64_t failed = draw(faulty, (odds.detected + odds.undetected) / odds.total());
    const std::uint64_t wrong = draw(failed, odds.undetected / (odds.detected + odds.undetected));
    counters_.tasks[task].undetected += wrong;
    if (compares_results(odds_.placement(task).mode)) {
        // No two wrong results agree, so each one that was accepted stood alone.
        counts.uncompared += wrong + draw(faulty - failed, odds.recovered_alone / odds.recovered);
    }
    counts.released += jobs;
    counts.ok += jobs - faulty;
    counts.recovered += faulty - failed;
    counts.failed += failed;
    for (const RunSlot& slot : odds_.placement(task).slots) {
        counters_.cores[slot.core].runs += jobs;
        times.runs += jobs;
        times.measured = times.declared += slot.declared * static_cast<std::int64_t>(jobs);
        times.longest = std::max(times.longest, slot.declared);
        if (jobs > 0) {
            times.worst_share =
                std::max(times.worst_share, Seconds{slot.declared} / Seconds{slot.budget});
        }
    }
}

std::uint64_t AveragedEngine::draw(std::uint64_t trials, double probability) {
    if (trials == 0) {
        return 0;
    }
    return std::binomial_distribution{trials, std::min(probability, 1.0)}(random_);
}

}  // namespace haof::simulation
