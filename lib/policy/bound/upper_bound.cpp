#include "policy/bound/upper_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "policy/bound/relaxation.hpp"

namespace haof::inline policy {
namespace {

/// Encloses the best prices in a region that each cut halves (the ellipsoid method).
class Ellipsoid {
public:
    /// Starts as the ball around the unit cube.
    explicit Ellipsoid(std::size_t dimensions)
        : centre_(dimensions, 0.5), shape_(dimensions, std::vector<double>(dimensions)) {
        for (std::size_t i = 0; i < dimensions; ++i) {
            shape_[i][i] = static_cast<double>(dimensions) / 4;
        }
    }

    [[nodiscard]] const std::vector<double>& centre() const { return centre_; }

    /// Keeps the half that `direction` points into. Returns false once the region is too flat to
    /// cut.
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

/// Searches for the prices that prove the most about the plans in one range of power. Any prices
/// give a true bound, so stopping early only makes it looser.
class PriceSearch {
public:
    PriceSearch(const System& system, const RunTable& runs, WattRange watts)
        : watts_(watts),
          relaxation_(system, runs, watts),
          region_(relaxation_.limit_count()),
          best_prices_(region_.centre()),
          proven_per_s_(relaxation_.idle_hazard_per_s()),
          cuts_left_(9 * relaxation_.limit_count() * relaxation_.limit_count()) {}

    /// No plan in the range has a lower hazard.
    [[nodiscard]] double proven_per_s() const { return proven_per_s_; }
    [[nodiscard]] bool finished() const { return cuts_left_ == 0; }
    [[nodiscard]] WattRange watts() const { return watts_; }

    /// What holds for a wider range holds here, and its prices are a good first guess.
    void inherit(const PriceSearch& wider) {
        proven_per_s_ = std::max(proven_per_s_, wider.proven_per_s_);
        best_prices_ = wider.best_prices_;
        try_prices(wider.best_prices_);
    }

    /// Takes one step of the search, and returns the work that it cost.
    std::size_t cut() {
        const std::vector<double>& centre = region_.centre();
        std::vector<double> direction(centre.size());
        std::size_t work = centre.size() * centre.size();
        if (const auto least = std::ranges::min_element(centre); *least < 0) {
            direction[least - centre.begin()] = 1;
        } else {
            const Relaxation::Proof proof = try_prices(centre);
            for (std::size_t limit = 0; limit < centre.size(); ++limit) {
                direction[limit] = proof.usage[limit] - relaxation_.allowance(limit, proven_per_s_);
            }
            work += proof.work;
        }
        cuts_left_ = region_.cut(direction) ? cuts_left_ - 1 : 0;
        return work;
    }

private:
    Relaxation::Proof try_prices(const std::vector<double>& prices) {
        Relaxation::Proof proof = relaxation_.proof(prices);
        if (proof.least_hazard_per_s > proven_per_s_) {
            proven_per_s_ = proof.least_hazard_per_s;
            best_prices_ = prices;
        }
        return proof;
    }

    WattRange watts_;
    Relaxation relaxation_;
    Ellipsoid region_;
    std::vector<double> best_prices_;
    double proven_per_s_;
    std::size_t cuts_left_;
};

/// Returns the power that tasks can add, from every core always drawing its least to every core
/// always drawing its most.
WattRange possible_watts(const System& system) {
    WattRange range;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system, core);
        const auto [least, most] =
            std::ranges::minmax(cluster.steps, {}, &OperatingPoint::busy_watts);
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
    // Total power heats every core, which no sum over tasks captures. So each range of power gets a
    // bound of its own. Only the range with the loosest bound is worked on, and then halved.
    constexpr std::size_t most_ranges = 10;
    const std::size_t most_work = 200'000 * (system.tasks.size() + 3);
    const RunTable runs{system};
    std::vector<PriceSearch> ranges{{system, runs, possible_watts(system)}};
    const auto loosest = [&] {
        return std::ranges::min_element(ranges, {}, &PriceSearch::proven_per_s);
    };
    for (std::size_t work = 0; work < most_work;) {
        const auto range = loosest();
        if (!range->finished()) {
            work += range->cut();
            continue;
        }
        if (ranges.size() == most_ranges) {
            break;
        }
        const PriceSearch wider = std::move(*range);
        ranges.erase(range);
        const auto [least, most] = wider.watts();
        for (const WattRange half :
             {WattRange{least, (least + most) / 2}, {(least + most) / 2, most}}) {
            ranges.emplace_back(system, runs, half).inherit(wider);
        }
    }
    constexpr double rounding = 1e-9;
    return Seconds{(1 + rounding) / loosest()->proven_per_s()};
}

}  // namespace haof::policy
