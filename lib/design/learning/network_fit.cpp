// Back-propagation gives the slope of the error in each weight, and Levenberg and Marquardt's
// method takes the steps. The penalty on large weights is set from the examples themselves, by
// MacKay's evidence rule, so that few or noisy ones give a smooth network.

#include "design/learning/network_fit.hpp"

#include <cmath>
#include <eigen3/Eigen/Cholesky>

#include "math/rng.hpp"

namespace haof::inline learning {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index inputs_per_unit = Network::input_count;
constexpr Index weights_per_unit = inputs_per_unit + 2;
constexpr Index weight_count = weights_per_unit * Network::unit_count + 1;

constexpr int starts = 3;
constexpr int most_steps = 200;
constexpr int steps_before_evidence = 10;
constexpr double least_penalty = 1e-9;

Network network_of(const VectorXd& weights) {
    Network network{.output_bias = weights[weight_count - 1]};
    Index next = 0;
    for (Network::Unit& unit : network.units) {
        for (double& weight : unit.weights) {
            weight = weights[next++];
        }
        unit.bias = weights[next++];
        unit.output_weight = weights[next++];
    }
    return network;
}

void back_propagate(const Network& network, const Network::Inputs& inputs, VectorXd& slopes) {
    Index next = 0;
    for (const Network::Unit& unit : network.units) {
        const double activation = unit.activation(inputs);
        const double through_unit = unit.output_weight * (1 - activation * activation);
        for (const double input : inputs) {
            slopes[next++] = through_unit * input;
        }
        slopes[next++] = through_unit;
        slopes[next++] = activation;
    }
    slopes[next] = 1;
}

/// Runs one minimisation from random weights, in its constructor.
class LevenbergMarquardt {
public:
    LevenbergMarquardt(std::span<const Example> examples, Rng& rng)
        : examples_(examples), weights_(weight_count) {
        for (double& weight : weights_) {
            weight = rng.uniform() - 0.5;
        }
        for (int step = 0; step < most_steps; ++step) {
            linearise();
            if (step >= steps_before_evidence) {
                update_penalty();
            }
            if (!take_step()) {
                break;
            }
        }
    }

    [[nodiscard]] Network network() const { return network_of(weights_); }
    [[nodiscard]] double cost() const { return cost_of(weights_); }

private:
    [[nodiscard]] double squared_error(const VectorXd& weights) const {
        const Network network = network_of(weights);
        double sum = 0;
        for (const Example& example : examples_) {
            sum += std::pow(network.output(example.inputs) - example.target, 2);
        }
        return sum;
    }

    [[nodiscard]] double cost_of(const VectorXd& weights) const {
        return squared_error(weights) + penalty_ * weights.squaredNorm();
    }

    void linearise() {
        const Network now = network();
        curvature_.setZero(weight_count, weight_count);
        gradient_.setZero(weight_count);
        VectorXd slopes(weight_count);
        for (const Example& example : examples_) {
            back_propagate(now, example.inputs, slopes);
            curvature_.selfadjointView<Eigen::Lower>().rankUpdate(slopes);
            gradient_ += (now.output(example.inputs) - example.target) * slopes;
        }
    }

    [[nodiscard]] Eigen::LDLT<MatrixXd> damped_solver(double by) const {
        MatrixXd matrix = curvature_;
        matrix.diagonal().array() += by;
        return Eigen::LDLT<MatrixXd>{matrix};
    }

    /// The penalty becomes the variance of the noise over that of the weights.
    void update_penalty() {
        const Eigen::LDLT<MatrixXd> solver = damped_solver(penalty_);
        double determined = weight_count;
        for (Index i = 0; i < weight_count; ++i) {
            const VectorXd unit = VectorXd::Unit(weight_count, i);
            const VectorXd column = solver.solve(unit);
            determined -= penalty_ * column[i];
        }
        const double spare = std::max(static_cast<double>(examples_.size()) - determined, 1.0);
        const double noise = squared_error(weights_) / spare;
        const double spread = weights_.squaredNorm() / std::max(determined, 1.0);
        penalty_ = std::clamp(noise / std::max(spread, least_penalty), least_penalty, 1e3);
    }

    /// Returns false if no step, however short, lowers the cost.
    bool take_step() {
        const double before = cost();
        const VectorXd uphill = gradient_ + penalty_ * weights_;
        while (damping_ < 1e10) {
            const VectorXd step = damped_solver(penalty_ + damping_).solve(uphill);
            if (const VectorXd next = weights_ - step; cost_of(next) < before) {
                weights_ = next;
                damping_ = std::max(damping_ / 3, 1e-12);
                return true;
            }
            damping_ *= 4;
        }
        return false;
    }

    std::span<const Example> examples_;
    VectorXd weights_;
    MatrixXd curvature_;  ///< J^T J, of which only the lower triangle is filled
    VectorXd gradient_;
    double penalty_ = 1e-4;
    double damping_ = 1;
};

}  // namespace

Network fit_network(std::span<const Example> examples, std::uint64_t seed) {
    const auto [least, most] = std::ranges::minmax(examples, {}, &Example::target);
    const TrainedRange targets{least.target, most.target};
    std::vector<Example> scaled(examples.begin(), examples.end());
    for (Example& example : scaled) {
        example.target = targets.scaled(example.target);
    }

    Rng rng{seed};
    LevenbergMarquardt best{scaled, rng};
    for (int start = 1; start < starts; ++start) {
        if (LevenbergMarquardt other{scaled, rng}; other.cost() < best.cost()) {
            best = std::move(other);
        }
    }

    Network network = best.network();
    const double half_width = (targets.high - targets.low) / 2;
    for (Network::Unit& unit : network.units) {
        unit.output_weight *= half_width;
    }
    network.output_bias = targets.low + half_width * (network.output_bias + 1);
    return network;
}

}  // namespace haof::learning
