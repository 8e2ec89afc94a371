#include "design/reliability/voting_analysis.hpp"

#include "model/soft_errors.hpp"
#include "schedule/voter.hpp"

namespace haof::design {
namespace {

constexpr double hour_s = 3600;

Failures verdict_on(std::size_t right, std::size_t wrong) {
    std::vector<RunResult> results(right, {.digest = {1}});
    results.resize(right + wrong, {.digest = {2}});
    const std::optional<std::size_t> accepted = majority(results);
    return {accepted ? 0.0 : 1.0, accepted && *accepted >= right ? 1.0 : 0.0};
}

}  // namespace

VotingAnalysis::VotingAnalysis(const Problem& problem) : problem_(problem) {
    for (std::size_t right = 0; right <= replica_limit; ++right) {
        for (std::size_t wrong = 0; right + wrong <= replica_limit; ++wrong) {
            verdicts_[right][wrong] = verdict_on(right, wrong);
        }
    }
}

Failures VotingAnalysis::of_job(JobIndex job, const Gene& gene) const {
    ByResults<double> chance{};
    chance[0][0] = 1;
    std::size_t runs = 0;
    for (const auto [processor, detector] : gene.replicas()) {
        const double fault = problem_.cost(job, processor, detector).fault;
        const double coverage = problem_.detectors[detector].coverage;
        // The loops count down, so that no entry is read after this replica has added to it.
        for (std::size_t right = runs + 1; right-- > 0;) {
            for (std::size_t wrong = runs - right + 1; wrong-- > 0;) {
                const double before = chance[right][wrong];
                chance[right + 1][wrong] += before * (1 - fault);
                chance[right][wrong + 1] += before * fault * (1 - coverage);
                chance[right][wrong] = before * fault * coverage;
            }
        }
        ++runs;
    }
    Failures failures;
    for (std::size_t right = 0; right <= runs; ++right) {
        for (std::size_t wrong = 0; right + wrong <= runs; ++wrong) {
            failures.detected += chance[right][wrong] * verdicts_[right][wrong].detected;
            failures.silent += chance[right][wrong] * verdicts_[right][wrong].silent;
        }
    }
    return failures;
}

Failures VotingAnalysis::of_design(const Design& design) const {
    Failures all;
    double right = 1;
    for (JobIndex job = 0; job < problem_.job_count(); ++job) {
        const auto [detected, silent] = of_job(job, design[job]);
        all.detected += (1 - all.detected) * detected;
        all.silent = all.silent * (1 - detected) + right * silent;
        right *= std::max(0.0, 1 - detected - silent);
    }
    return all;
}

double failures_in_time(const Problem& problem, double probability) {
    return failure_rate_per_s(probability, problem.hyper_period) * hour_s * 1e9;
}

double per_hour(const Problem& problem, double probability) {
    return -std::expm1(-failure_rate_per_s(probability, problem.hyper_period) * hour_s);
}

}  // namespace haof::design
