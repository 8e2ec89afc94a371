#include "simulation/averaged_engine.hpp"

#include <algorithm>

namespace haof {
namespace {

std::uint64_t releases_before(Instant time, Nanos period) {
    return (time.time_since_epoch() + period - Nanos{1}) / period;
}

}  // namespace

AveragedEngine::AveragedEngine(const System& system, const Timetable& first, std::uint64_t seed,
                               Controller& controller)
    : system_(system),
      controller_(controller),
      random_(seed),
      tally_(Tally::empty(system, Instant{})),
      odds_(system, first) {
    set_idle_steps(first);
}

void AveragedEngine::follow(const Order& order) {
    odds_.adopt(order.timetable, tally_.at);
    set_idle_steps(order.timetable);
    controller_.timetable_adopted(tally_.at, order.timetable.serial);
}

void AveragedEngine::run_until(Instant time) {
    const Seconds elapsed = time - tally_.at;
    for (TaskIndex task = 0; task < system_.tasks.size(); ++task) {
        const Nanos period = system_.tasks[task].period;
        for (const Slot& slot : odds_.placement(task).slots) {
            tally_.cores[slot.core].busy[slot.step] +=
                std::chrono::round<Nanos>(elapsed * (Seconds{slot.declared} / period));
        }
        count_jobs(task, releases_before(time, period) - releases_before(tally_.at, period));
    }
    tally_.at = time;
}

void AveragedEngine::set_idle_steps(const Timetable& timetable) {
    for (CoreIndex core = 0; core < tally_.cores.size(); ++core) {
        tally_.cores[core].idle_step = timetable.cores[core].idle_step;
    }
}

void AveragedEngine::count_jobs(TaskIndex task, std::uint64_t jobs) {
    auto& counts = tally_.tasks[task].jobs;
    auto& times = tally_.tasks[task].times;
    auto& undetected = tally_.tasks[task].undetected;
    if (odds_.placement(task).slots.empty()) {
        counts.shed += jobs;
        return;
    }
    const JobOdds& odds = odds_.of(task);
    const std::uint64_t faulty = draw(jobs, odds.total());
    const std::uint64_t failed = draw(faulty, (odds.detected + odds.undetected) / odds.total());
    const std::uint64_t wrong = draw(failed, odds.undetected / (odds.detected + odds.undetected));
    undetected += wrong;
    if (compares_results(odds_.placement(task).mode)) {
        // No two wrong results agree, so each one that was accepted stood alone.
        counts.uncompared += wrong + draw(faulty - failed, odds.recovered_alone / odds.recovered);
    }
    counts.released += jobs;
    counts.ok += jobs - faulty;
    counts.recovered += faulty - failed;
    counts.failed += failed;
    for (const Slot& slot : odds_.placement(task).slots) {
        tally_.cores[slot.core].runs += jobs;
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

}  // namespace haof
