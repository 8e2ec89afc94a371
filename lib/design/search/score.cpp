#include "design/search/score.hpp"

#include "design/schedules/tt_sp.hpp"

namespace haof::design {
namespace {

/// Counts the processors that jobs share with tasks from which they must be separated, virtual
/// mappings included.
double separation_violations(const Problem& problem, const Design& design) {
    if (problem.application.separations.empty()) {
        return 0;
    }
    std::vector<ProcessorSet> places(problem.separated_tasks.size());
    for (JobIndex job = 0; job < problem.job_count(); ++job) {
        places[problem.jobs[job].task] |= design[job].hosts_and_fallback();
    }
    int count = 0;
    for (JobIndex job = 0; job < problem.job_count(); ++job) {
        for (const std::size_t separated_task : problem.separated_tasks[problem.jobs[job].task]) {
            count += std::popcount(places[separated_task] & design[job].hosts_and_fallback());
        }
    }
    return count;
}

double coarse_logarithm(double probability) {
    return std::round(1e4 * std::log(std::max(probability, 1e-300)));
}

}  // namespace

Score Scorer::score(const Design& design) {
    Schedule& schedule = scheduler_.lay_out(design);
    Score score{.violation = lateness_of(problem_, schedule) / problem_.hyper_period +
                             separation_violations(problem_, design),
                .processor_time = processor_time(schedule),
                .length = length_of(schedule)};
    if (!score.is_feasible()) {
        return score;
    }
    if (problem_.rules.scheme == Scheme::voting) {
        const auto [detected, silent] = voting_.of_design(design);
        score.detected = {detected, detected};
        score.silent = silent;
    } else {
        share_slots(problem_, schedule);
        score.detected = analyse_tree(problem_, schedule, limits_);
    }
    return score;
}

Objectives objectives_of(const Score& score, bool with_length) {
    return {coarse_logarithm(score.detected.high), coarse_logarithm(score.silent),
            static_cast<double>(score.processor_time.count()),
            with_length ? static_cast<double>(score.length.count()) : 0};
}

}  // namespace haof::design
