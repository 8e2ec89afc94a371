#include "design/search/variation.hpp"

#include <algorithm>

namespace haof::design {
namespace {

/// Applies the changes that a designer would try. They may break the rules, which repair()
/// restores.
class Mutation {
public:
    Mutation(const Problem& problem, Design& design, Rng& rng)
        : problem_(problem), design_(design), rng_(rng) {}

    void apply() {
        const std::size_t roll = rng_.below(100);
        if (roll < 18) {
            move(any_job());
        } else if (roll < 32) {
            add_replica(by_risk(true));
        } else if (roll < 46) {
            drop_replica(by_risk(false));
        } else if (roll < 54) {
            shift_replica();
        } else if (roll < 62) {
            swap_places();
        } else if (roll < 70) {
            copy_gene();
        } else if (roll < 77) {
            move_to_fastest(any_job());
        } else if (roll < 84) {
            change_many_jobs();
        } else {
            change_detector_or_fallback(any_job());
        }
    }

private:
    JobIndex any_job() { return static_cast<JobIndex>(rng_.below(design_.size())); }
    Replica& any_replica(JobIndex job) {
        return design_[job].storage[rng_.below(design_[job].count)];
    }
    ProcessorIndex any_host(JobIndex job) { return draw_from(problem_.jobs[job].eligible, rng_); }
    DetectorIndex any_detector() {
        return static_cast<DetectorIndex>(rng_.below(problem_.detectors.size()));
    }

    /// Picks a job that exchanges data with job `j`, or one that is scheduled at about the same
    /// time.
    JobIndex neighbour_of(JobIndex j) {
        const Job& job = problem_.jobs[j];
        const std::size_t pick = rng_.below(job.inputs.size() + job.outputs.size() + 2);
        if (pick < job.inputs.size()) {
            return problem_.transfers[job.inputs[pick]].from;
        }
        if (pick < job.inputs.size() + job.outputs.size()) {
            return problem_.transfers[job.outputs[pick - job.inputs.size()]].to;
        }
        return static_cast<JobIndex>((j + 4 * design_.size() + rng_.below(9) - 4) % design_.size());
    }

    /// Picks a few jobs, and returns the one that is most likely, or least likely, to have all its
    /// replicas fail.
    JobIndex by_risk(bool highest) {
        std::pair<double, JobIndex> best{1e300, 0};
        for (std::size_t tries = std::size_t{1} << rng_.below(5); tries > 0; --tries) {
            const JobIndex job = any_job();
            double risk = 1;
            for (const auto [processor, detector] : design_[job].replicas()) {
                risk *= problem_.cost(job, processor, detector).fault;
            }
            best = std::min(best, {highest ? -risk : risk, job});
        }
        return best.second;
    }

    void relocate(JobIndex job, ProcessorIndex from, ProcessorIndex to) {
        Gene& gene = design_[job];
        for (Replica& replica : gene.replicas()) {
            replica.processor = replica.processor == from ? to : replica.processor;
        }
        gene.fallback = gene.fallback == to ? from : gene.fallback;
    }

    void move(JobIndex job) {
        const ProcessorIndex to =
            rng_.one_in(3) ? any_replica(neighbour_of(job)).processor : any_host(job);
        if (rng_.one_in(2)) {
            any_replica(job).processor = to;
        } else {
            relocate(job, any_replica(job).processor, to);
        }
    }

    void move_to_fastest(JobIndex job) {
        std::pair<Nanos, ProcessorIndex> best{Nanos::max(), 0};
        for (std::size_t tries = 0; tries < 4; ++tries) {
            const ProcessorIndex host = any_host(job);
            best = std::min(best, {problem_.cost(job, host).time, host});
        }
        relocate(job, any_replica(job).processor, best.second);
    }

    void add_replica(JobIndex job) {
        if (design_[job].count < problem_.rules.max_replicas) {
            Replica replica = any_replica(job);
            replica.processor = rng_.one_in(2) ? any_host(job) : replica.processor;
            replica.detector = rng_.one_in(3) ? any_detector() : replica.detector;
            design_[job].add(replica);
        }
    }

    void drop_replica(JobIndex job) {
        Gene& gene = design_[job];
        if (gene.count > 1) {
            Replica& dropped = any_replica(job);
            const ProcessorIndex freed = dropped.processor;
            dropped = gene.storage[--gene.count];
            gene.fallback = gene.fallback == no_processor ? freed : gene.fallback;
        }
    }

    /// Moves a replica from one job to another, since shared slack serves better in one place than
    /// in another.
    void shift_replica() {
        const JobIndex from = by_risk(false);
        drop_replica(from);
        add_replica(rng_.one_in(3) ? any_job() : neighbour_of(from));
    }

    void swap_places() {
        const JobIndex one = any_job();
        const JobIndex other = rng_.one_in(2) ? any_job() : neighbour_of(one);
        const ProcessorIndex here = any_replica(one).processor;
        const ProcessorIndex there = any_replica(other).processor;
        relocate(one, here, there);
        relocate(other, there, here);
    }

    /// Copies a job's gene to a neighbour, or to all instances of its task.
    void copy_gene() {
        const JobIndex model = any_job();
        if (problem_.separated_tasks.size() == design_.size() || rng_.one_in(2)) {
            design_[neighbour_of(model)] = design_[model];
            return;
        }
        for (JobIndex job = 0; job < design_.size(); ++job) {
            if (problem_.jobs[job].task == problem_.jobs[model].task) {
                design_[job] = design_[model];
            }
        }
    }

    /// Changes a choice that only some rules offer: a detector or a virtual mapping.
    void change_detector_or_fallback(JobIndex job) {
        Gene& gene = design_[job];
        const bool has_fallbacks = problem_.rules.survival == Survival::virtual_mapping;
        if (has_fallbacks && (problem_.detectors.size() == 1 || rng_.one_in(2))) {
            gene.waits_to_combine = rng_.one_in(2) ? !gene.waits_to_combine : gene.waits_to_combine;
            gene.fallback = rng_.one_in(2) ? any_host(job) : gene.fallback;
        } else if (problem_.detectors.size() == 1) {
            move(job);
        } else if (rng_.one_in(2)) {
            any_replica(job).detector = any_detector();
        } else {
            set_detectors(job, any_detector());
        }
    }

    void set_detectors(JobIndex job, DetectorIndex detector) {
        for (Replica& replica : design_[job].replicas()) {
            replica.detector = detector;
        }
    }

    /// Makes one change to many jobs. A design is as reliable as its weakest job, so changes to
    /// single jobs cannot reach the next order of magnitude.
    void change_many_jobs() {
        const std::size_t kind = rng_.below(5);
        const double share = rng_.one_in(3) ? 1 : rng_.uniform() * rng_.uniform();
        const JobIndex model = by_risk(kind == 0);
        const std::size_t replicas = design_[model].count;
        const DetectorIndex detector = any_detector();
        const ProcessorIndex from = any_replica(model).processor;
        const ProcessorIndex to = any_host(model);
        for (JobIndex job = 0; job < design_.size(); ++job) {
            if (rng_.uniform() > share) {
                continue;
            }
            if (kind == 0 && design_[job].count <= replicas) {
                add_replica(job);
            } else if (kind == 1 && design_[job].count >= replicas) {
                drop_replica(job);
            } else if (kind == 2 && problem_.detectors.size() > 1) {
                set_detectors(job, detector);
            } else if (kind == 2 || kind == 3) {
                move_to_fastest(job);
            } else if (kind == 4) {
                relocate(job, from, to);
            }
        }
    }

    const Problem& problem_;
    Design& design_;
    Rng& rng_;
};

}  // namespace

Design make_offspring(const Problem& problem, const Design& parent, const Design& mate, Rng& rng) {
    Design child = parent;
    const bool crosses = rng.one_in(4);
    if (crosses) {
        const std::size_t cut = rng.below(child.size() + 1);
        const std::size_t other_cut = rng.below(child.size() + 1);
        for (std::size_t job = std::min(cut, other_cut); job < std::max(cut, other_cut); ++job) {
            child[job] = mate[job];
        }
    }
    Mutation mutation{problem, child, rng};
    if (!crosses) {
        mutation.apply();
    }
    while (rng.below(5) < 2) {
        mutation.apply();
    }
    repair(problem, child, rng);
    return child;
}

}  // namespace haof::design
