// The survival curve of a Monte Carlo estimate, kept as a histogram of the sampled lives. `haofctl
// lifetime` reads its percentiles and its chart from it.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/units.hpp"

namespace haof::inline analysis {

/// The share of trials that are alive at each time, kept in the same memory for any number of
/// them. It interpolates within bins that are under 0.8% wide.
class SurvivalCurve {
public:
    /// Lives are given as multiples of `unit`.
    explicit SurvivalCurve(Seconds unit);

    void add(std::span<const float> lives);

    [[nodiscard]] double alive_at(Seconds time) const;

    /// Returns the time by which this share has failed: 0.1 gives the B10 life. `share` must be
    /// above 0 and below 1.
    [[nodiscard]] Seconds time_to_lose(double share) const;

private:
    Seconds unit_;
    std::vector<std::uint32_t> bins_;
    std::uint32_t first_bin_ = 0;  ///< the first bin that is not empty
    double trials_ = 0;
};

struct SurvivalPoint {
    Seconds time{};
    double alive = 0;
};

/// Samples the curve from time 0, in 100 to 250 round steps, until all but a thousandth have
/// failed.
std::vector<SurvivalPoint> survival_points(const SurvivalCurve& curve);

}  // namespace haof::analysis
