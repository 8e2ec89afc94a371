#pragma once

#include <cmath>
#include <cstdint>

namespace haof {

/// Standard deviations to either side that hold so much of a normal distribution.
inline constexpr double z_95 = 1.959963984540054;

struct Interval {
    double low = 0;
    double high = 1;
};

/// Wilson's score interval for a probability. Unlike the usual one it stays wide at no hits or all.
inline Interval confidence_interval(std::int64_t hits, std::int64_t trials, double z) {
    if (trials == 0) {
        return {};
    }
    const auto k = static_cast<double>(hits);
    const auto n = static_cast<double>(trials);
    const double centre = (k + z * z / 2) / (n + z * z);
    const double reach = z * std::sqrt(k * (n - k) / n + z * z / 4) / (n + z * z);
    return {hits == 0 ? 0 : centre - reach, hits == trials ? 1 : centre + reach};
}

}  // namespace haof
