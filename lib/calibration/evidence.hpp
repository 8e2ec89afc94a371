#pragma once

// The rules that the fits of power and of heat share.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "calibration/least_squares.hpp"

namespace haof {

/// A recording is cut into this many stretches of time. Each but the first, which shows how warm
/// the board began, is left out of a fit in turn and then predicted.
inline constexpr std::size_t stretches = 5;

inline constexpr std::size_t least_samples = 4 * stretches;

/// A model errs the same way for many samples in a row, so a recording is never worth more than
/// this many independent ones.
inline constexpr double most_independent_samples = 50;

/// Root-mean-square errors, in the unit of what is predicted.
struct FitErrors {
    double left_out = 0;
    double worst_stretch = 0;
    double before = 0;  ///< of the starting profile, on the same left-out data
};

/// A number of the profile.
struct Constant {
    std::string key;
    std::string cluster;  ///< empty for one of the package
    double before = 0;
    double after = 0;
    bool fitted = false;  ///< otherwise the recording does not determine it, and it is kept
};

inline std::size_t stretch_of(std::size_t sample, std::size_t samples) {
    return sample * stretches / samples;
}

/// Adds up the errors on left-out stretches.
class ErrorSum {
public:
    void add(double count, double squared_error, double squared_error_before) {
        if (count > 0) {
            count_ += count;
            after_ += squared_error;
            before_ += squared_error_before;
            worst_ = std::max(worst_, squared_error / count);
        }
    }

    [[nodiscard]] FitErrors errors() const {
        return {std::sqrt(after_ / count_), std::sqrt(worst_), std::sqrt(before_ / count_)};
    }

private:
    double count_ = 0;
    double after_ = 0;
    double before_ = 0;
    double worst_ = 0;
};

/// The rise in squared error that one standard error in a constant brings. No sensor is believed
/// beyond `least_noise`.
inline double significant_error(const Observations& seen, const LinearFit& fit,
                                double least_noise) {
    const double variance =
        std::max(seen.squared_error(fit.coefficients) / seen.count(), least_noise * least_noise);
    return variance * std::max(seen.count() / most_independent_samples, 1.0);
}

/// Whether three standard errors of a coefficient are less than it, or than the `usual` value.
inline bool is_determined(const LinearFit& fit, std::size_t term, double usual,
                          double significant) {
    return std::max(fit.coefficients[term], usual) > 3 * std::sqrt(fit.spreads[term] * significant);
}

/// To the four digits that a fit can support at best, so that a profile stays readable.
inline double rounded(double value) {
    const double scale = value > 0 ? std::pow(10.0, 3 - std::floor(std::log10(value))) : 1;
    return std::round(value * scale) / scale;
}

}  // namespace haof
