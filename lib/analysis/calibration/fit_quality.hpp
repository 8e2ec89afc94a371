// Judges the quality of a calibration, for both the power fit and the thermal fit. Cross-validation
// gives the error on unseen data, and a significance test decides whether a recording determines a
// constant at all.

#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "math/least_squares.hpp"

namespace haof::inline analysis {

/// For cross-validation a recording is cut into this many consecutive folds. Each fold is left out
/// of a fit in turn and then predicted, except the first, which shows how warm the board began.
inline constexpr std::size_t folds = 5;

inline constexpr std::size_t least_samples = 4 * folds;

/// A model errs the same way for many samples in a row, so a recording is never worth more than
/// this many independent ones.
inline constexpr double most_independent_samples = 50;

/// Root-mean-square errors, in the unit of what is predicted.
struct FitErrors {
    double left_out = 0;
    double worst_fold = 0;
    double before = 0;  ///< the starting profile's error on the same left-out data
};

/// A number in the board profile, before and after calibration.
struct FittedConstant {
    std::string key;
    std::string cluster;  ///< empty for a constant of the package
    double before = 0;
    double after = 0;
    /// If this is false, the recording does not determine the constant, which keeps its value.
    bool fitted = false;
};

inline std::size_t fold_of(std::size_t sample, std::size_t samples) {
    return sample * folds / samples;
}

/// Adds up the errors on the left-out folds.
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

/// Returns the rise in squared error that one standard error in a constant causes. A sensor's noise
/// is taken to be at least `least_noise`.
inline double significant_error(const Observations& observations, const LinearFit& fit,
                                double least_noise) {
    const double variance =
        std::max(observations.squared_error(fit.coefficients) / observations.count(),
                 least_noise * least_noise);
    return variance * std::max(observations.count() / most_independent_samples, 1.0);
}

/// Returns whether three standard errors of a coefficient are less than the coefficient, or than
/// its `usual` value.
inline bool is_determined(const LinearFit& fit, std::size_t term, double usual,
                          double significant) {
    return std::max(fit.coefficients[term], usual) >
           3 * std::sqrt(fit.variances[term] * significant);
}

/// Rounds to the four digits that a fit can support at best, so that a profile stays readable.
inline double rounded(double value) {
    const double scale = value > 0 ? std::pow(10.0, 3 - std::floor(std::log10(value))) : 1;
    return std::round(value * scale) / scale;
}

}  // namespace haof::analysis
