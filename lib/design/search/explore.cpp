#include "design/search/explore.hpp"

#include <algorithm>

#include "design/search/design_space.hpp"
#include "design/search/greedy_design.hpp"
#include "design/search/pareto_front.hpp"
#include "design/search/variation.hpp"

namespace haof::design {
namespace {

/// A larger front is thinned, since three objectives can fill it without end.
constexpr std::size_t largest_front = 1500;

class Search {
public:
    Search(const Problem& problem, const SearchOptions& options, const ParallelFor& parallel_for,
           const OnGeneration& on_generation)
        : problem_(problem),
          options_(options),
          parallel_for_(parallel_for),
          on_generation_(on_generation),
          space_(DesignSpace::of(problem, options.enumeration_limit)),
          seeds_(options.seed) {
        // Evolution follows fewer nodes than the final analysis, which can only tighten a bound.
        TreeLimits limits = options.limits;
        limits.nodes = space_ ? limits.nodes : std::min(limits.nodes, few_nodes);
        scorers_.reserve(parallel_for.threads);
        for (std::size_t thread = 0; thread < parallel_for.threads; ++thread) {
            scorers_.emplace_back(problem, limits);
        }
    }

    Exploration run() && {
        space_ ? try_all(*space_) : evolve();
        return {analysed_in_full(), population_.front().design, space_ && !thinned_};
    }

private:
    void evolve() {
        add_generation([&](Rng& rng) { return greedy_design(problem_, rng); });
        for (std::size_t generation = 0; generation < options_.generations; ++generation) {
            add_generation([&](Rng& rng) { return offspring(rng); });
            on_generation_(front_.size());
        }
    }

    void try_all(const DesignSpace& space) {
        constexpr std::size_t batch = 1000;
        std::size_t reported = 0;
        for (std::size_t first = 0; first < space.size();) {
            const std::size_t count = std::min(batch, space.size() - first);
            add_designs(count, [&](std::size_t item) { return space.at(first + item); });
            first += count;
            for (; reported < options_.generations * first / space.size(); ++reported) {
                on_generation_(front_.size());
            }
        }
    }

    /// Each child has a random generator of its own, so that it does not matter which thread makes
    /// it.
    void add_generation(const std::function<Design(Rng&)>& make) {
        const std::uint64_t base = seeds_.below(std::size_t{1} << 32U) << 32U;
        add_designs(options_.population, [&](std::size_t item) {
            Rng rng{base + item};
            return make(rng);
        });
    }

    void add_designs(std::size_t count, const std::function<Design(std::size_t)>& make) {
        std::vector<ScoredDesign> children(count);
        parallel_for_.run(count, [&](std::size_t item, std::size_t thread) {
            ScoredDesign& child = children[item];
            child.design = make(item);
            child.score = scorers_[thread].score(child.design);
            child.objectives = objectives_of(child.score, options_.minimise_length);
        });
        for (ScoredDesign& child : children) {
            if (child.score.is_feasible()) {
                add_to_front(front_, child);
            }
            population_.push_back(std::move(child));
        }
        select_survivors(population_, options_.population);
        if (front_.size() > largest_front) {
            thin_front(front_, largest_front / 2);
            thinned_ = true;
        }
    }

    /// Picks the better of two random members, or at times a member of the front, which the
    /// population may have lost.
    const ScoredDesign& parent(Rng& rng) const {
        if (!front_.empty() && rng.one_in(4)) {
            return rng.pick(front_);
        }
        return population_[std::min(rng.below(population_.size()), rng.below(population_.size()))];
    }

    Design offspring(Rng& rng) const {
        if (rng.one_in(100)) {
            return greedy_design(problem_, rng);
        }
        // The mate is the nearest of three in processor time, since designs from the two ends of
        // the front have nothing to give each other.
        const ScoredDesign& first = parent(rng);
        const auto distance = [&](const ScoredDesign* other) {
            return std::chrono::abs(other->score.processor_time - first.score.processor_time);
        };
        const ScoredDesign* mate =
            std::ranges::min(std::array{&parent(rng), &parent(rng), &parent(rng)}, {}, distance);
        return make_offspring(problem_, first.design, mate->design, rng);
    }

    std::vector<ScoredDesign> analysed_in_full() {
        parallel_for_.run(front_.size(), [&](std::size_t item, std::size_t /*thread*/) {
            ScoredDesign& member = front_[item];
            member.score = Scorer{problem_, options_.limits}.score(member.design);
            member.objectives = objectives_of(member.score, options_.minimise_length);
        });
        std::vector<ScoredDesign> front;
        for (const ScoredDesign& member : front_) {
            add_to_front(front, member);
        }
        std::ranges::sort(front, {}, [](const ScoredDesign& member) {
            return std::pair{member.score.processor_time, member.objectives};
        });
        return front;
    }

    const Problem& problem_;
    const SearchOptions& options_;
    const ParallelFor& parallel_for_;
    const OnGeneration& on_generation_;
    std::optional<DesignSpace> space_;
    Rng seeds_;
    std::vector<Scorer> scorers_;           ///< by thread
    std::vector<ScoredDesign> population_;  ///< the best first
    std::vector<ScoredDesign> front_;
    bool thinned_ = false;
};

}  // namespace

Exploration explore(const Problem& problem, const SearchOptions& options,
                    const ParallelFor& parallel_for, const OnGeneration& on_generation) {
    return Search{problem, options, parallel_for, on_generation}.run();
}

}  // namespace haof::design
