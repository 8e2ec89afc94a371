#include "math/least_squares.hpp"

#include <algorithm>
#include <eigen3/Eigen/Cholesky>

namespace haof::inline math {
namespace {

/// This keeps the equations solvable when a term never varies. Its coefficient's variance then
/// shows that it is not determined.
constexpr double ridge = 1e-11;

}  // namespace

void Observations::add(std::span<const double> terms, double value, double weight) {
    for (std::size_t a = 0; a <= terms_; ++a) {
        const double weighted = weight * (a < terms_ ? terms[a] : value);
        for (std::size_t b = 0; b <= a; ++b) {
            products_[a * (terms_ + 1) + b] += weighted * (b < terms_ ? terms[b] : value);
        }
    }
    count_ += weight;
}

Observations& Observations::operator+=(const Observations& other) {
    std::ranges::transform(products_, other.products_, products_.begin(), std::plus{});
    count_ += other.count_;
    return *this;
}

double Observations::product(std::size_t a, std::size_t b) const {
    return products_[std::max(a, b) * (terms_ + 1) + std::min(a, b)];
}

LinearFit Observations::fit(const FixedCoefficients& fixed) const {
    const auto size = static_cast<Eigen::Index>(terms_);
    Eigen::MatrixXd normal = Eigen::MatrixXd::Identity(size, size);
    // The first column gives the coefficients, and the others the inverse.
    Eigen::MatrixXd sides = Eigen::MatrixXd::Zero(size, size + 1);
    for (Eigen::Index a = 0; a < size; ++a) {
        sides(a, 0) = fixed[a].value_or(product(a, terms_));
        if (fixed[a]) {
            continue;
        }
        for (Eigen::Index b = 0; b < size; ++b) {
            normal(a, b) = fixed[b] ? 0 : product(a, b);
            sides(a, 0) -= fixed[b].value_or(0) * product(a, b);
        }
        normal(a, a) += ridge * (normal(a, a) + 1);
        sides(a, a + 1) = 1;
    }
    const Eigen::MatrixXd solved = normal.ldlt().solve(sides);
    LinearFit fit;
    for (Eigen::Index a = 0; a < size; ++a) {
        fit.coefficients.push_back(solved(a, 0));
        fit.variances.push_back(solved(a, a + 1));
    }
    return fit;
}

double Observations::squared_error(std::span<const double> coefficients) const {
    double sum = product(terms_, terms_);
    for (std::size_t a = 0; a < terms_; ++a) {
        sum -= 2 * coefficients[a] * product(a, terms_);
        for (std::size_t b = 0; b < terms_; ++b) {
            sum += coefficients[a] * coefficients[b] * product(a, b);
        }
    }
    return std::max(sum, 0.0);
}

}  // namespace haof::math
