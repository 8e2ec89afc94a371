#include "design/search/greedy_design.hpp"

#include <algorithm>

namespace haof::design {
namespace {

/// The random choices that make one greedy design differ from the next.
struct GreedyParams {
    std::size_t replicas = 1;
    double share_with_one_more = 0;
    bool spreads = false;  ///< false keeps a job's replicas on one processor
    bool waits_to_combine = false;
    DetectorIndex detector = 0;
    double run_time_weight = 0;  ///< the weight of a run's length beside its finish time
    double noise = 0;
};

GreedyParams random_params(const Problem& problem, Rng& rng) {
    const std::size_t most = problem.rules.max_replicas;
    // Few replicas are drawn most often, since such designs are the likeliest to meet the
    // deadlines.
    const std::size_t replicas = 1 + std::min(rng.below(most), rng.below(most));
    return {.replicas = replicas,
            .share_with_one_more = replicas == most || rng.one_in(2) ? 0 : rng.uniform(),
            .spreads = rng.one_in(2),
            .waits_to_combine = rng.one_in(2),
            .detector = static_cast<DetectorIndex>(rng.below(problem.detectors.size())),
            .run_time_weight = rng.one_in(3) ? 0 : std::pow(10.0, 3 * rng.uniform() - 1),
            .noise = rng.one_in(2) ? 0 : rng.uniform()};
}

class GreedyMapping {
public:
    GreedyMapping(const Problem& problem, Rng& rng)
        : problem_(problem),
          rng_(rng),
          params_(random_params(problem, rng)),
          design_(problem.jobs.size()),
          finish_(problem.jobs.size()),
          free_from_(problem.processors.size()),
          barred_(problem.separated_tasks.size()) {}

    Design map() && {
        for (JobIndex job = 0; job < problem_.job_count(); ++job) {
            map_job(job);
        }
        repair(problem_, design_, rng_);
        return std::move(design_);
    }

private:
    void map_job(JobIndex j) {
        const Job& job = problem_.jobs[j];
        const Survival survival = problem_.rules.survival;
        const ProcessorSet allowed = or_else(job.eligible & ~barred_[job.task], job.eligible);
        const std::size_t replicas = std::max<std::size_t>(
            params_.replicas + (rng_.uniform() <= params_.share_with_one_more ? 1 : 0),
            survival == Survival::replication ? 2 : 1);
        Gene& gene = design_[j];
        gene.waits_to_combine = params_.waits_to_combine;
        while (gene.count < replicas) {
            const ProcessorSet hosts = gene.hosts();
            const bool must_spread = survival == Survival::replication && gene.count == 1;
            const ProcessorSet choice = must_spread       ? or_else(allowed & ~hosts, allowed)
                                        : params_.spreads ? allowed
                                                          : or_else(hosts, allowed);
            gene.add({occupy_best(j, choice), params_.detector});
        }
        if (survival == Survival::virtual_mapping && std::has_single_bit(gene.hosts())) {
            gene.fallback = occupy_best(j, or_else(allowed & ~gene.hosts(), allowed));
        }
        for (const std::size_t separated_task : problem_.separated_tasks[job.task]) {
            barred_[separated_task] |= gene.hosts_and_fallback();
        }
    }

    static ProcessorSet or_else(ProcessorSet wanted, ProcessorSet otherwise) {
        return wanted != 0 ? wanted : otherwise;
    }

    [[nodiscard]] Nanos finish_on(JobIndex job, ProcessorIndex processor) const {
        Nanos start = std::max(problem_.jobs[job].release, free_from_[processor]);
        for (const TransferIndex input : problem_.jobs[job].inputs) {
            const auto [from, to, bus_time] = problem_.transfers[input];
            const bool is_local = design_[from].hosts() == processor_bit(processor);
            start = std::max(start, finish_[from] + (is_local ? Nanos{} : bus_time));
        }
        return start + problem_.cost(job, processor, params_.detector).time;
    }

    ProcessorIndex occupy_best(JobIndex job, ProcessorSet choice) {
        std::pair<Seconds, ProcessorIndex> best{forever, 0};
        for (; choice != 0; choice &= choice - 1) {
            const ProcessorIndex processor = first_of(choice);
            const Seconds time = problem_.cost(job, processor, params_.detector).time;
            const double weight = params_.run_time_weight + params_.noise * rng_.uniform();
            best = std::min(best, {finish_on(job, processor) + weight * time, processor});
        }
        free_from_[best.second] = finish_on(job, best.second);
        finish_[job] = std::max(finish_[job], free_from_[best.second]);
        return best.second;
    }

    const Problem& problem_;
    Rng& rng_;
    GreedyParams params_;
    Design design_;
    std::vector<Nanos> finish_;         ///< by job
    std::vector<Nanos> free_from_;      ///< by processor
    std::vector<ProcessorSet> barred_;  ///< by Job::task
};

}  // namespace

Design greedy_design(const Problem& problem, Rng& rng) {
    return GreedyMapping{problem, rng}.map();
}

}  // namespace haof::design
