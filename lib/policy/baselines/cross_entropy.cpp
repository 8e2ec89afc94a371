// Implements the policy `ce`, a cross-entropy search for the voltage of each frequency domain. It
// is Algorithm 1 of Li, Wei, Zhou, Chen and Hu, with a Gaussian for each domain. It maximises their
// Eq. 10 itself, since the gap of Eq. 11 is least there only if the two MTTFs cross.

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <map>
#include <numbers>

#include "base/format.hpp"
#include "math/latin_hypercube.hpp"
#include "policy/baselines/voltage_space.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {
namespace {

constexpr std::size_t most_rounds = 30;
constexpr std::size_t elite_divisor = 6;
/// A Gaussian moves this share of the way towards its elite samples. If it moved all the way, it
/// would converge too early.
constexpr double learning_rate = 0.7;
/// Once every Gaussian is this narrow, in steps, all samples are the same.
constexpr double settled_deviation = 0.2;

/// Describes a distribution over a domain's steps, which stand for its voltages even where two have
/// the same one.
struct Gaussian {
    double mean = 0;
    double deviation = 0;

    [[nodiscard]] double quantile(double share) const {
        using InDouble =
            boost::math::policies::policy<boost::math::policies::promote_double<false>>;
        const double inside = std::min(share, 1 - 1e-12);
        return mean -
               deviation * std::numbers::sqrt2 * boost::math::erfc_inv(2 * inside, InDouble{});
    }
};

class CrossEntropy {
public:
    CrossEntropy(const System& system, const VoltageSpace& space, std::uint64_t seed)
        : system_(system),
          space_(space),
          rng_(seed),
          samples_(std::min<std::size_t>(12 + 12 * space.domains().size(), 120)) {
        for (const VoltageDomain& domain : space.domains()) {
            const auto lowest = static_cast<double>(domain.usable.lowest);
            const auto highest = static_cast<double>(domain.usable.highest);
            gaussians_.push_back({(lowest + highest) / 2, (highest - lowest) / 2});
            best_.push_back(domain.feasible_steps.back());
        }
    }

    Voltages search() {
        for (std::size_t round = 0; round < most_rounds && !settled(); ++round) {
            learn_from(elite_of(feasible_samples()));
        }
        while (hill_climb()) {
        }
        return best_;
    }

    [[nodiscard]] std::size_t scored() const { return estimates_.size(); }

private:
    [[nodiscard]] bool settled() const {
        return std::ranges::max(gaussians_, {}, &Gaussian::deviation).deviation < settled_deviation;
    }

    // This is lines 7 and 8. Deadlines bind each domain by itself, so each domain's samples are
    // rejected separately, and many domains do not make a feasible sample rare.
    std::vector<Voltages> feasible_samples() {
        std::vector<Voltages> samples(samples_);
        for (std::size_t i = 0; i < gaussians_.size(); ++i) {
            const std::vector<StepIndex> accepted = accepted_steps(i);
            for (std::size_t sample = 0; sample < samples.size(); ++sample) {
                samples[sample].push_back(accepted[sample % accepted.size()]);
            }
        }
        return samples;
    }

    std::vector<StepIndex> accepted_steps(std::size_t i) {
        const VoltageDomain& domain = space_.domains()[i];
        std::vector<StepIndex> accepted;
        for (const double share : latin_shares(samples_, rng_)) {
            const auto step =
                static_cast<StepIndex>(std::clamp(std::round(gaussians_[i].quantile(share)),
                                                  static_cast<double>(domain.usable.lowest),
                                                  static_cast<double>(domain.usable.highest)));
            if (std::ranges::binary_search(domain.feasible_steps, step)) {
                accepted.push_back(step);
            }
        }
        return accepted.empty() ? domain.feasible_steps : accepted;
    }

    // This is lines 9 and 10, which choose the best samples.
    std::vector<Voltages> elite_of(std::vector<Voltages> samples) {
        const auto rank_key = [&](const Voltages& voltages) {
            const MttfEstimate& estimate = estimate_of(voltages);
            return std::pair{std::max(estimate.hottest(), system_.max_temperature), -estimate.mttf};
        };
        std::vector<std::pair<std::pair<Kelvin, Seconds>, std::size_t>> ranks;
        ranks.reserve(samples.size());
        for (const Voltages& sample : samples) {
            ranks.emplace_back(rank_key(sample), ranks.size());
        }
        std::ranges::sort(ranks);
        std::vector<Voltages> elite;
        for (std::size_t rank = 0; rank < samples.size() / elite_divisor; ++rank) {
            elite.push_back(std::move(samples[ranks[rank].second]));
        }
        keep_if_best(elite.front());
        return elite;
    }

    // This is line 12, which updates the distributions.
    void learn_from(const std::vector<Voltages>& elite) {
        const auto count = static_cast<double>(elite.size());
        for (std::size_t i = 0; i < gaussians_.size(); ++i) {
            double mean = 0;
            double mean_square = 0;
            for (const Voltages& voltages : elite) {
                const auto step = static_cast<double>(voltages[i]);
                mean += step / count;
                mean_square += step * step / count;
            }
            const double deviation = std::sqrt(std::max(mean_square - mean * mean, 0.0));
            gaussians_[i] = {std::lerp(gaussians_[i].mean, mean, learning_rate),
                             std::lerp(gaussians_[i].deviation, deviation, learning_rate)};
        }
    }

    // This hill climb is not in the paper, which has one core. The elite samples say little about a
    // core that is not the weakest, yet its heat wears the one that is.
    bool hill_climb() {
        bool improved = false;
        for (std::size_t i = 0; i < best_.size(); ++i) {
            for (const StepIndex step : space_.domains()[i].feasible_steps) {
                Voltages neighbour = best_;
                neighbour[i] = step;
                improved |= keep_if_best(neighbour);
            }
        }
        return improved;
    }

    bool keep_if_best(const Voltages& voltages) {
        if (!is_preferable(system_, estimate_of(voltages), estimate_of(best_))) {
            return false;
        }
        best_ = voltages;
        return true;
    }

    const MttfEstimate& estimate_of(const Voltages& voltages) {
        const auto [entry, is_new] = estimates_.try_emplace(voltages);
        if (is_new) {
            entry->second = space_.estimate(voltages);
        }
        return entry->second;
    }

    const System& system_;
    const VoltageSpace& space_;
    Rng rng_;
    std::size_t samples_;              ///< the number of samples in each round
    std::vector<Gaussian> gaussians_;  ///< by domain
    std::map<Voltages, MttfEstimate> estimates_;
    Voltages best_;
};

}  // namespace

Proposal plan_ce(const System& system, const PolicyOptions& options) {
    const VoltageSpace space{system, options.initial};
    if (!space.has_choice()) {
        return space.start();
    }
    CrossEntropy method{system, space, options.seed};
    const Voltages best = method.search();
    return space.proposal(best, fmt::format("it is in the best of {} that policy ce scored",
                                            counted(method.scored(), "choice")));
}

}  // namespace haof::policy
