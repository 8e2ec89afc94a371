#include "design/search/repair.hpp"

#include <algorithm>

namespace haof::design {
namespace {

bool has_at_most_one(ProcessorSet set) {
    return (set & (set - 1)) == 0;
}

void repair_gene(const Rules& rules, ProcessorSet allowed, Gene& gene, Rng& rng) {
    for (Replica& replica : gene.replicas()) {
        if (!includes(allowed, replica.processor)) {
            replica.processor = draw_from(allowed, rng);
        }
    }
    const ProcessorSet hosts = gene.hosts();
    if (rules.survival == Survival::replication && has_at_most_one(hosts)) {
        if (gene.count == 1) {
            gene.add(gene.storage[0]);
        }
        gene.storage[rng.below(gene.count)].processor = draw_from(allowed & ~hosts, rng);
    }
    if (rules.survival != Survival::virtual_mapping || !has_at_most_one(hosts)) {
        gene.fallback = no_processor;
    } else if (gene.fallback == no_processor || !includes(allowed & ~hosts, gene.fallback)) {
        gene.fallback = draw_from(allowed & ~hosts, rng);
    }
    if (!std::ranges::is_sorted(gene.replicas())) {
        std::ranges::sort(gene.replicas());
    }
}

}  // namespace

ProcessorIndex draw_from(ProcessorSet set, Rng& rng) {
    for (std::size_t skipped = rng.below(std::popcount(set)); skipped > 0; --skipped) {
        set &= set - 1;
    }
    return first_of(set);
}

void repair(const Problem& problem, Design& design, Rng& rng) {
    const int needed = problem.rules.survival == Survival::none ? 1 : 2;
    const bool separates = !problem.application.separations.empty();
    std::vector<ProcessorSet> barred(separates ? problem.separated_tasks.size() : 0);
    for (JobIndex j = 0; j < problem.job_count(); ++j) {
        const Job& job = problem.jobs[j];
        const bool has_room =
            separates && std::popcount(job.eligible & ~barred[job.task]) >= needed;
        repair_gene(problem.rules, has_room ? job.eligible & ~barred[job.task] : job.eligible,
                    design[j], rng);
        for (const std::size_t separated_task : problem.separated_tasks[job.task]) {
            barred[separated_task] |= design[j].hosts_and_fallback();
        }
    }
}

}  // namespace haof::design
