// Solves the absorbing Markov chains with which methods.hpp models a run under each protection. The
// solution gives the probability of a wrong result and the distribution of the run's time.

#pragma once

#include "design/mitigation/time_distribution.hpp"

namespace haof::design {

/// An absorbing Markov chain that starts in state 0, stays equally long in each state, and ends
/// with a right or a wrong result. A state leads only to itself and to later ones.
struct MarkovChain {
    /// A state gives all its transition probabilities. Computing one as 1 less the others would
    /// lose the small ones.
    struct State {
        double stay = 0;
        std::vector<std::pair<std::size_t, double>> onward;
        double right = 0;
        double wrong = 0;
    };

    std::vector<State> states;
    Seconds residence{};
    Seconds saved_at_end{};  ///< the part of the last state's residence that is not needed
};

struct Absorption {
    double wrong = 0;  ///< the probability of a wrong result
    Seconds mean_time{};
    TimeDistribution time;
};

/// Solves the chain by the fundamental matrix F = (I - Q)^-1, and by the powers of Q for the
/// distribution. Q holds the transitions between the states.
Absorption absorb(const MarkovChain& chain);

}  // namespace haof::design
