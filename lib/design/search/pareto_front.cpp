#include "design/search/pareto_front.hpp"

#include <algorithm>
#include <tuple>

#include "base/vectors.hpp"

namespace haof::design {
namespace {

using Positions = std::vector<std::size_t>;
constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Returns the candidates' objectives, each scaled to run from 0 to 1. A probability of zero counts
/// as one step below the least other, or its distance would dwarf all the rest.
std::vector<Objectives> scaled(const std::vector<ScoredDesign>& candidates,
                               const Positions& chosen) {
    const Objectives zero = objectives_of({}, false);
    std::vector<Objectives> points(chosen.size());
    for (std::size_t axis = 0; axis < zero.size(); ++axis) {
        double low = unbounded;
        double high = -unbounded;
        for (const std::size_t position : chosen) {
            const double value = candidates[position].objectives[axis];
            low = value == zero[axis] ? low : std::min(low, value);
            high = std::max(high, value);
        }
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            const double value = candidates[chosen[i]].objectives[axis];
            points[i][axis] = value < low ? -0.1 : high > low ? (value - low) / (high - low) : 0;
        }
    }
    return points;
}

void sort_by_key(Positions& positions, const std::vector<double>& keys) {
    std::ranges::sort(positions, {}, [&](std::size_t i) { return std::pair{keys[i], i}; });
}

/// Sorts the members of one rank by crowding distance, the least crowded first.
Positions by_crowding(const std::vector<ScoredDesign>& candidates, const Positions& rank) {
    const std::vector<Objectives> points = scaled(candidates, rank);
    std::vector<double> crowding(rank.size());
    std::vector<double> values(rank.size());
    Positions order = indices_below(rank.size());
    for (std::size_t axis = 0; axis < Objectives{}.size(); ++axis) {
        std::ranges::transform(points, values.begin(), [&](const auto& at) { return at[axis]; });
        sort_by_key(order, values);
        if (values[order.front()] < values[order.back()]) {
            crowding[order.front()] = crowding[order.back()] = -unbounded;
            for (std::size_t i = 1; i + 1 < order.size(); ++i) {
                crowding[order[i]] -= values[order[i + 1]] - values[order[i - 1]];
            }
        }
    }
    sort_by_key(order, crowding);
    for (std::size_t& position : order) {
        position = rank[position];
    }
    return order;
}

void keep(std::vector<ScoredDesign>& candidates, const Positions& chosen) {
    candidates = mapped<ScoredDesign>(
        chosen, [&](std::size_t position) { return std::move(candidates[position]); });
}

double squared_distance(const Objectives& one, const Objectives& other) {
    double sum = 0;
    for (std::size_t axis = 0; axis < one.size(); ++axis) {
        sum += (one[axis] - other[axis]) * (one[axis] - other[axis]);
    }
    return sum;
}

/// Returns the designs that fail less, in both ways together, than all with less processor time.
/// Under voting they are few: most of its front only trades one kind of failure for the other.
Positions most_reliable_for_their_time(const std::vector<ScoredDesign>& front) {
    Positions order = indices_below(front.size());
    std::ranges::sort(order, {}, [&](std::size_t i) {
        return std::tuple{front[i].score.processor_time, front[i].score.failure(), i};
    });
    Positions efficient;
    for (const std::size_t i : order) {
        if (efficient.empty() ||
            front[i].score.failure() < front[efficient.back()].score.failure()) {
            efficient.push_back(i);
        }
    }
    return efficient;
}

/// A growing selection of points that lie far apart. Neither method lets it grow past `most`.
struct Spread {
    const std::vector<Objectives>& points;
    Positions chosen;
    /// Each gap is the squared distance to the nearest chosen point, or negative once the point is
    /// chosen.
    std::vector<double> gaps = std::vector(points.size(), unbounded);

    void add(std::size_t next, std::size_t most) {
        if (chosen.size() < most && gaps[next] >= 0) {
            chosen.push_back(next);
            for (std::size_t i = 0; i < gaps.size(); ++i) {
                gaps[i] = std::min(gaps[i], squared_distance(points[i], points[next]));
            }
            gaps[next] = -1;
        }
    }

    void add_farthest(const Positions& among, std::size_t most) {
        for (std::size_t turn = 0; turn < among.size() && chosen.size() < most; ++turn) {
            add(std::ranges::max(among, {}, [&](std::size_t i) { return gaps[i]; }), most);
        }
    }
};

}  // namespace

void add_to_front(std::vector<ScoredDesign>& front, const ScoredDesign& candidate) {
    for (ScoredDesign& member : front) {
        if (weakly_dominates(member.objectives, candidate.objectives)) {
            if (member.objectives == candidate.objectives &&
                candidate.score.length < member.score.length) {
                member = candidate;
            }
            return;
        }
    }
    std::erase_if(front, [&](const ScoredDesign& member) {
        return weakly_dominates(candidate.objectives, member.objectives);
    });
    front.push_back(candidate);
}

void thin_front(std::vector<ScoredDesign>& front, std::size_t most,
                std::optional<std::size_t> must_keep) {
    if (front.size() <= most) {
        return;
    }
    const std::vector<Objectives> points = scaled(front, indices_below(front.size()));
    const Positions efficient = most_reliable_for_their_time(front);
    Spread spread{points};
    spread.add(must_keep.value_or(efficient.back()), most);
    spread.add(efficient.back(), most);
    for (std::size_t axis = 0; axis < Objectives{}.size(); ++axis) {
        const auto [least, greatest] =
            std::ranges::minmax_element(points, {}, [&](const auto& at) { return at[axis]; });
        if ((*least)[axis] < (*greatest)[axis]) {
            spread.add(least - points.begin(), most);
        }
    }
    spread.add_farthest(efficient, most / 2);
    spread.add_farthest(indices_below(front.size()), most);
    std::ranges::sort(spread.chosen);
    keep(front, spread.chosen);
}

void select_survivors(std::vector<ScoredDesign>& population, std::size_t count) {
    const auto sort_key = [&](std::size_t i) {
        return std::tie(population[i].score.violation, population[i].objectives);
    };
    // In this order no design dominates one before it. Of equals the newer wins, so that the search
    // drifts across plateaus.
    Positions order = indices_below(population.size());
    std::ranges::sort(order, [&](std::size_t one, std::size_t other) {
        return sort_key(one) == sort_key(other) ? one > other : sort_key(one) < sort_key(other);
    });
    std::vector<Positions> ranks;
    Positions infeasible;
    Positions duplicates;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const ScoredDesign& candidate = population[order[i]];
        if (i > 0 && sort_key(order[i]) == sort_key(order[i - 1])) {
            duplicates.push_back(order[i]);
        } else if (!candidate.score.is_feasible()) {
            infeasible.push_back(order[i]);
        } else {
            const auto rank = std::ranges::find_if(ranks, [&](const Positions& members) {
                return std::none_of(members.rbegin(), members.rend(), [&](std::size_t member) {
                    return weakly_dominates(population[member].objectives, candidate.objectives);
                });
            });
            (rank == ranks.end() ? ranks.emplace_back() : *rank).push_back(order[i]);
        }
    }
    Positions chosen;
    for (std::size_t r = 0; r < ranks.size() && chosen.size() < count; ++r) {
        std::ranges::copy(by_crowding(population, ranks[r]), std::back_inserter(chosen));
    }
    std::ranges::copy(infeasible, std::back_inserter(chosen));
    std::ranges::copy(duplicates, std::back_inserter(chosen));
    chosen.resize(std::min(count, chosen.size()));
    keep(population, chosen);
}

std::optional<std::size_t> cheapest_within(const Problem& problem,
                                           const std::vector<ScoredDesign>& front,
                                           double failure_per_hour) {
    std::optional<std::size_t> cheapest;
    for (std::size_t i = 0; i < front.size(); ++i) {
        const Score& score = front[i].score;
        if (per_hour(problem, score.failure()) <= failure_per_hour &&
            (!cheapest || score.processor_time < front[*cheapest].score.processor_time)) {
            cheapest = i;
        }
    }
    return cheapest;
}

}  // namespace haof::design
