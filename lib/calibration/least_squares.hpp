#pragma once

#include <optional>
#include <span>
#include <vector>

namespace haof {

/// For each coefficient, the value that it is held at, or nothing to have it fitted.
using Pins = std::vector<std::optional<double>>;

struct LinearFit {
    std::vector<double> coefficients;
    /// Each coefficient's variance for observations of variance 1; 0 where it is pinned.
    std::vector<double> spreads;
};

/// Observations of value = sum of coefficient * term. Only their sums are kept, so sets of them
/// are joined and tried against a fit at a cost that does not grow with their number.
class Observations {
public:
    explicit Observations(std::size_t terms)
        : terms_(terms), products_((terms + 1) * (terms + 1)) {}

    void add(std::span<const double> terms, double value, double weight = 1);
    Observations& operator+=(const Observations& other);

    [[nodiscard]] double count() const { return count_; }
    [[nodiscard]] LinearFit fit(const Pins& pins) const;
    [[nodiscard]] double squared_error(std::span<const double> coefficients) const;

private:
    /// The value counts as the last term.
    [[nodiscard]] double product(std::size_t a, std::size_t b) const;

    std::size_t terms_;
    std::vector<double> products_;  ///< a square, of which the lower triangle is filled
    double count_ = 0;
};

}  // namespace haof
