#include "design/mitigation/markov_chain.hpp"

#include <eigen3/Eigen/SparseCore>
#include <utility>

namespace haof::design {
namespace {

/// Returns the first row of F: the mean number of visits to each state. I - Q is triangular, and
/// its diagonal is the sum of the ways out, so solving it subtracts nothing and loses no digit.
Eigen::VectorXd visits_of(const MarkovChain& chain) {
    const auto size = static_cast<Eigen::Index>(chain.states.size());
    Eigen::SparseMatrix<double> transposed(size, size);
    transposed.reserve(Eigen::VectorXi::Constant(size, 4));
    for (Eigen::Index from = 0; from < size; ++from) {
        const MarkovChain::State& state = chain.states[from];
        double leaves = state.right + state.wrong;
        for (const auto& [to, probability] : state.onward) {
            leaves += probability;
            transposed.insert(static_cast<Eigen::Index>(to), from) = -probability;
        }
        transposed.insert(from, from) = leaves;
    }
    Eigen::VectorXd visits = Eigen::VectorXd::Unit(size, 0);
    transposed.triangularView<Eigen::Lower>().solveInPlace(visits);
    return visits;
}

/// Computes the distribution step by step, over the window of states that are likely enough to
/// matter.
TimeDistribution time_of(const MarkovChain& chain) {
    constexpr std::size_t most_work = 100'000'000;
    constexpr std::size_t most_steps = 2'000'000;
    constexpr double lost = negligible * 1e-12;
    TimeDistribution time{{}};
    std::vector<double> occupied(chain.states.size());
    occupied[0] = 1;
    std::size_t low = 0;
    std::size_t high = 1;
    for (std::size_t step = 1, work = 0; low < high && work < most_work && step <= most_steps;
         ++step) {
        double ended = 0;
        work += high - low;
        // The loop runs backwards, so that no probability moves twice in one step.
        for (std::size_t from = high; from-- > low;) {
            const MarkovChain::State& state = chain.states[from];
            ended += occupied[from] * (state.right + state.wrong);
            for (const auto& [to, probability] : state.onward) {
                occupied[to] += occupied[from] * probability;
                high = std::max(high, to + 1);
            }
            occupied[from] *= state.stay;
        }
        if (ended > 0) {
            time.points.push_back(
                {static_cast<double>(step) * chain.residence - chain.saved_at_end, ended});
        }
        for (; low < high && occupied[low] < lost; ++low) {
            time.beyond += std::exchange(occupied[low], 0);
        }
        for (; low < high && occupied[high - 1] < lost; --high) {
            time.beyond += std::exchange(occupied[high - 1], 0);
        }
    }
    time.exact = low == high;
    for (; low < high; ++low) {
        time.beyond += occupied[low];
    }
    return time;
}

bool has_trap(const MarkovChain& chain) {
    return std::ranges::any_of(chain.states, [](const MarkovChain::State& state) {
        double leaves = state.right + state.wrong;
        for (const auto& way : state.onward) {
            leaves += way.second;
        }
        return leaves < 1e-280;
    });
}

}  // namespace

Absorption absorb(const MarkovChain& chain) {
    if (has_trap(chain)) {
        return {0, forever, {{}, 1}};
    }
    const Eigen::VectorXd visits = visits_of(chain);
    Absorption absorption{0, visits.sum() * chain.residence - chain.saved_at_end, time_of(chain)};
    for (Eigen::Index state = 0; state < visits.size(); ++state) {
        absorption.wrong += visits[state] * chain.states[state].wrong;
    }
    absorption.wrong = std::min(absorption.wrong, 1.0);
    return absorption;
}

}  // namespace haof::design
