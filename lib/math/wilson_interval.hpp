// Gives a confidence interval for a probability that was estimated by counting trials.
#pragma once

#include <cmath>
#include <cstdint>

namespace haof::inline math {

/// This many standard deviations to either side hold 95% of a normal distribution.
inline constexpr double z_95 = 1.959963984540054;

struct ProbabilityInterval {
    double low = 0;
    double high = 1;
};

/// Returns Wilson's score interval for a probability. Unlike the normal approximation, it stays
/// wide when no trial or every trial is a hit.
inline ProbabilityInterval wilson_interval(std::int64_t hits, std::int64_t trials, double z) {
    if (trials == 0) {
        return {};
    }
    const auto k = static_cast<double>(hits);
    const auto n = static_cast<double>(trials);
    const double centre = (k + z * z / 2) / (n + z * z);
    const double half_width = z * std::sqrt(k * (n - k) / n + z * z / 4) / (n + z * z);
    return {hits == 0 ? 0 : centre - half_width, hits == trials ? 1 : centre + half_width};
}

}  // namespace haof::math
