// Fits a linear model by weighted least squares. Board calibration and the training of the
// soft-error model both use it.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace haof::inline math {

/// Gives for each coefficient the value that it is held at, or std::nullopt to have it fitted.
using FixedCoefficients = std::vector<std::optional<double>>;

struct LinearFit {
    std::vector<double> coefficients;
    /// Holds each coefficient's variance for observations of variance 1, or 0 if it is fixed.
    std::vector<double> variances;
};

/// Collects observations of value = sum of coefficient * term. Only their sums are kept, so joining
/// two sets or testing a fit costs the same however many observations there are.
class Observations {
public:
    explicit Observations(std::size_t terms)
        : terms_(terms), products_((terms + 1) * (terms + 1)) {}

    void add(std::span<const double> terms, double value, double weight = 1);
    Observations& operator+=(const Observations& other);

    [[nodiscard]] double count() const { return count_; }
    [[nodiscard]] LinearFit fit(const FixedCoefficients& fixed) const;
    [[nodiscard]] double squared_error(std::span<const double> coefficients) const;

private:
    /// Returns the weighted sum of term a times term b. The value counts as the last term.
    [[nodiscard]] double product(std::size_t a, std::size_t b) const;

    std::size_t terms_;
    std::vector<double> products_;  ///< a square matrix, of which the lower triangle is filled
    double count_ = 0;
};

}  // namespace haof::math
