#include "policy/bound.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "policy/relaxation.hpp"

namespace haof {
namespace {

/// A region that holds the best prices, halved by each cut (the ellipsoid method).
class Ellipsoid {
public:
    /// Around the unit cube.
    explicit Ellipsoid(std::size_t dimensions)
        : centre_(dimensions, 0.5), shape_(dimensions, std::vector<double>(dimensions)) {
        for (std::size_t i = 0; i < dimensions; ++i) {
            shape_[i][i] = static_cast<double>(dimensions) / 4;
        }
    }

    [[nodiscard]] const std::vector<double>& centre() const { return centre_; }

    /// Keeps the half that `direction` points into. False once it is too flat to cut.
    bool cut(const std::vector<double>& direction) {
        const auto along = [&](const std::vector<double>& row) {
            return std::inner_product(row.begin(), row.end(), direction.begin(), 0.0);
        };
        std::vector<double> axis(centre_.size());
        std::ranges::transform(shape_, axis.begin(), along);
        const double square = along(axis);
        if (!std::isnormal(square) || square < 0) {
            return false;
        }
        const auto n = static_cast<double>(centre_.size());
        for (std::size_t i = 0; i < centre_.size(); ++i) {
            centre_[i] += axis[i] / std::sqrt(square) / (n + 1);
            for (std::size_t j = 0; j < centre_.size(); ++j) {
                shape_[i][j] = n * n / (n * n - 1) *
                               (shape_[i][j] - 2 / (n + 1) * (axis[i] * axis[j]) / square);
            }
        }
        return true;
    }

private:
    std::vector<double> centre_;
    std::vector<std::vector<double>> shape_;
};

/// Any prices give a true bound, so stopping early only makes it looser.
double least_hazard_per_s(const Relaxation& relaxation, double known_per_s) {
    const std::size_t limits = relaxation.limit_count();
    constexpr std::size_t most_work = 4'000'000;
    const std::size_t cuts =
        std::min(12 * limits * limits, most_work / (relaxation.size() + limits * limits));
    double proven_per_s = std::max(known_per_s, relaxation.idle_hazard_per_s());
    Ellipsoid prices{limits};
    for (std::size_t cut = 0; cut < cuts; ++cut) {
        const std::vector<double>& centre = prices.centre();
        std::vector<double> direction(limits);
        if (const auto least = std::ranges::min_element(centre); *least < 0) {
            direction[least - centre.begin()] = 1;
        } else {
            const Relaxation::Proof proof = relaxation.proof(centre);
            proven_per_s = std::max(proven_per_s, proof.least_hazard_per_s);
            for (std::size_t limit = 0; limit < limits; ++limit) {
                direction[limit] = proof.usage[limit] - relaxation.allowance(limit, proven_per_s);
            }
        }
        if (!prices.cut(direction)) {
            break;
        }
    }
    return proven_per_s;
}

/// From every core always at its thriftiest step, or idle, to always at its hungriest.
WattRange possible_watts(const System& system) {
    WattRange range;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system, core);
        const auto [least, most] = std::ranges::minmax(cluster.steps, {}, &Step::busy_watts);
        range.least += std::min(least.busy_watts - cluster.idle_watts, 0.0);
        range.most += std::max(most.busy_watts - cluster.idle_watts, 0.0);
    }
    return range;
}

}  // namespace

Seconds mttf_upper_bound(const System& system) {
    if (system.cores.empty()) {
        return forever;
    }
    // Total power heats every core, which no sum over tasks captures. So each range of it gets
    // a bound of its own, and the range that leaves most hope is halved.
    constexpr int halvings = 10;
    const RunTable runs{system};
    std::multimap<double, WattRange> by_hazard{{0, possible_watts(system)}};
    for (int i = 0; i < halvings; ++i) {
        const auto [known_per_s, range] = *by_hazard.begin();
        by_hazard.erase(by_hazard.begin());
        const double middle = (range.least + range.most) / 2;
        for (const WattRange half : {WattRange{range.least, middle}, {middle, range.most}}) {
            by_hazard.emplace(least_hazard_per_s({system, runs, half}, known_per_s), half);
        }
    }
    constexpr double rounding = 1e-9;
    return Seconds{(1 + rounding) / by_hazard.begin()->first};
}

}  // namespace haof
