#include "model/bayes_update.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline model {

void FaultEvidence::add(Seconds elapsed, double seen, double predicted,
                        const FaultRatePrior& prior) {
    const double kept = std::exp(-(elapsed / prior.memory));
    seen_ = seen_ * kept + seen;
    predicted_ = predicted_ * kept + predicted;
}

// The count is Poisson with mean e^x * predicted, and x is normal about 0. The posterior peaks
// where seen - e^x * predicted - x / variance = 0. That falls ever faster in x, so Newton's steps
// from above it never overshoot.
double FaultEvidence::factor(const FaultRatePrior& prior) const {
    const double variance = std::pow(std::log(prior.uncertainty), 2);
    if (seen_ <= predicted_ || predicted_ <= 0 || variance <= 0) {
        return 1;
    }
    double x = std::min(std::log(seen_) - std::log(predicted_), seen_ * variance);
    for (double step = 1; step > 1e-9; x -= step) {
        const double expected = std::exp(x + std::log(predicted_));
        step = (expected + x / variance - seen_) / (expected + 1 / variance);
    }
    constexpr double highest_factor = 1e30;
    return std::clamp(std::exp(x), 1.0, highest_factor);
}

}  // namespace haof::model
