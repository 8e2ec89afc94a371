// Discrete distributions of execution time, and the arithmetic that `haof-design mitigate` needs on
// them. Every approximation errs on the late side, so a deadline never seems safer than it is.

#pragma once

#include <vector>

#include "base/units.hpp"

namespace haof::design {

/// How long something takes: a few times, each with its probability.
struct TimeDistribution {
    struct Point {
        Seconds time{};
        double probability = 1;
    };

    std::vector<Point> points{Point{}};  ///< earliest first
    double beyond = 0;  ///< the probability that was not followed, which counts as late
    /// This is false if some probability was moved to later times, to bound the work.
    bool exact = true;

    static TimeDistribution fixed(Seconds time) { return {{{time}}}; }
    [[nodiscard]] bool is_fixed() const { return points.size() == 1 && beyond == 0; }
};

/// Smaller probabilities are not followed.
inline constexpr double negligible = 1e-120;

/// A sum of times may pass an equal deadline by its rounding error.
inline bool is_within(Seconds time, Seconds deadline) {
    return time <= deadline * (1 + 1e-13);
}

/// The probabilities of meeting and of missing a deadline. The smaller is summed directly, so that
/// it is exact however small.
struct DeadlineProbability {
    double met = 0;
    double missed = 0;
};

DeadlineProbability deadline_probability(const TimeDistribution& distribution, Seconds deadline);

/// Returns the time of one after the other, which is the convolution. CLRFrame's product of
/// cumulative distributions would give the slower one's time.
TimeDistribution in_sequence(const TimeDistribution& first, const TimeDistribution& second);

/// Returns the sum of `count` independent times.
TimeDistribution repeated(TimeDistribution once, std::uint64_t count);

/// Returns the maximum of three independent times.
TimeDistribution slowest_of_three(TimeDistribution one);

}  // namespace haof::design
