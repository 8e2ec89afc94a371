// The fitness function of the design search. It schedules a design, analyses its reliability, and
// reduces the result to the objectives by which designs are compared.

#pragma once

#include "design/reliability/tree_analysis.hpp"
#include "design/reliability/voting_analysis.hpp"
#include "design/schedules/scheduler.hpp"

namespace haof::design {

struct Score {
    /// This is zero if every deadline and separation is kept. Otherwise the probabilities are not
    /// computed.
    double violation = 0;
    ProbabilityInterval detected{0,
                                 0};  ///< the probability of a detected failure in a hyper-period
    double silent = 0;                ///< the probability of a silent failure in a hyper-period
    Nanos processor_time{};
    Nanos length{};

    [[nodiscard]] bool is_feasible() const { return violation == 0; }
    /// Returns an upper bound on the probability of a failure of either kind.
    [[nodiscard]] double failure() const { return std::min(1.0, detected.high + silent); }
};

/// Schedules and analyses designs. Each thread needs a Scorer of its own.
class Scorer {
public:
    Scorer(const Problem& problem, TreeLimits limits)
        : problem_(problem), limits_(limits), scheduler_(problem), voting_(problem) {}

    Score score(const Design& design);

private:
    const Problem& problem_;
    TreeLimits limits_;
    Scheduler scheduler_;
    VotingAnalysis voting_;
};

/// The values to minimise: the logarithms of the two probabilities, the processor time, and the
/// length or else zero. Probabilities within about a part in 10,000 count as equal, so that
/// rounding errors do not fill the front.
using Objectives = std::array<double, 4>;

Objectives objectives_of(const Score& score, bool with_length);

/// Returns whether `one` is at least as good as `other` in every objective.
inline bool weakly_dominates(const Objectives& one, const Objectives& other) {
    return one[0] <= other[0] && one[1] <= other[1] && one[2] <= other[2] && one[3] <= other[3];
}

struct ScoredDesign {
    Design design;
    Score score;
    Objectives objectives{};
};

}  // namespace haof::design
