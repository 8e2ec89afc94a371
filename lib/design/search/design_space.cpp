#include "design/search/design_space.hpp"

namespace haof::design {
namespace {

/// Adds the genes that have the replicas of `gene` and survive a processor's loss as the rules
/// demand.
void add_loss_tolerant(Survival survival, ProcessorSet eligible, Gene gene,
                       std::vector<Gene>& genes) {
    if (survival == Survival::none || !std::has_single_bit(gene.hosts())) {
        genes.push_back(gene);
    } else if (survival == Survival::virtual_mapping) {
        for (ProcessorSet rest = eligible & ~gene.hosts(); rest != 0; rest &= rest - 1) {
            gene.fallback = first_of(rest);
            genes.push_back(gene);
        }
    }
}

/// Adds all genes that extend the replicas of `stem`. It stops early once there are more than
/// `most`.
void add_longer(const Problem& problem, ProcessorSet eligible, const Gene& stem, std::size_t most,
                std::vector<Gene>& genes) {
    if (stem.count == problem.rules.max_replicas) {
        return;
    }
    for (ProcessorSet rest = eligible; rest != 0 && genes.size() <= most; rest &= rest - 1) {
        for (std::size_t detector = 0; detector < problem.detectors.size(); ++detector) {
            const Replica next{first_of(rest), static_cast<DetectorIndex>(detector)};
            if (stem.count == 0 || stem.replicas().back() <= next) {
                Gene longer = stem;
                longer.add(next);
                add_loss_tolerant(problem.rules.survival, eligible, longer, genes);
                add_longer(problem, eligible, longer, most, genes);
            }
        }
    }
}

}  // namespace

std::optional<DesignSpace> DesignSpace::of(const Problem& problem, std::size_t most) {
    DesignSpace space;
    for (const Job& job : problem.jobs) {
        const std::size_t most_genes = most / space.size_;
        std::vector<Gene>& genes = space.genes_.emplace_back();
        add_longer(problem, job.eligible, {}, most_genes, genes);
        if (problem.rules.survival == Survival::virtual_mapping) {
            add_longer(problem, job.eligible, {.waits_to_combine = true}, most_genes, genes);
        }
        if (genes.empty() || genes.size() > most_genes) {
            return std::nullopt;
        }
        space.size_ *= genes.size();
    }
    return space;
}

Design DesignSpace::at(std::size_t number) const {
    Design design;
    design.reserve(genes_.size());
    for (const std::vector<Gene>& genes : genes_) {
        design.push_back(genes[number % genes.size()]);
        number /= genes.size();
    }
    return design;
}

}  // namespace haof::design
