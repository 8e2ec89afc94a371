// Corrects the predicted rate of soft errors by the faults that are really seen, with Bayes's rule.
// The control loop uses it when the configuration sets `bayesian`.
#pragma once

#include "base/units.hpp"

namespace haof::inline model {

/// Says how far the faults that are seen may overrule the predicted rate.
struct FaultRatePrior {
    /// The prediction may well be off by this factor, which is one standard deviation of a
    /// log-normal prior.
    double uncertainty = 10;
    /// Evidence fades by a factor of e in this time.
    Seconds memory = std::chrono::hours{24};
};

/// Adds up the faults seen and the faults predicted over the same time, and lets both fade.
class FaultEvidence {
public:
    void add(Seconds elapsed, double seen, double predicted, const FaultRatePrior& prior);

    /// Returns the likeliest ratio of the true rate to the predicted one, but at least 1. A time
    /// without faults never lowers the rate, since many faults cannot be seen.
    [[nodiscard]] double factor(const FaultRatePrior& prior) const;

private:
    double seen_ = 0;
    double predicted_ = 0;
};

}  // namespace haof::model
