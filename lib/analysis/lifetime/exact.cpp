#include "analysis/lifetime/exact.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <numbers>

namespace haof::inline analysis {
namespace {

struct GaussNode {
    double at = 0;  ///< from 0 to 1
    double weight = 0;
};

/// `points` must be even, because Boost gives only one root of each pair, and a root at 0 has none.
std::vector<GaussNode> gauss_legendre(int points) {
    std::vector<GaussNode> rule;
    for (const double root : boost::math::legendre_p_zeros<double>(points)) {
        const double derivative = boost::math::legendre_p_prime(points, root);
        const double weight = 1 / ((1 - root * root) * derivative * derivative);
        rule.push_back({(1 - root) / 2, weight});
        rule.push_back({(1 + root) / 2, weight});
    }
    return rule;
}

using Ages = std::array<double, max_sharing_cores>;

/// A span of time within one state and one phase, in which no rate of ageing changes.
struct ConstantRateInterval {
    const Ages& age;  ///< the cores' ages at its start
    std::span<const double> ageing_per_s;
    double slope = 2;

    [[nodiscard]] double power(double x) const { return slope == 2 ? x * x : std::pow(x, slope); }

    [[nodiscard]] double hazard_within(double time_s) const {
        double hazard = 0;
        for (CoreIndex core = 0; core < ageing_per_s.size(); ++core) {
            hazard += power(age[core] + ageing_per_s[core] * time_s) - power(age[core]);
        }
        return hazard;
    }

    /// Returns the earliest time at which one core alone has accumulated `hazard`.
    [[nodiscard]] double first_core_reaches(double hazard) const {
        double time_s = forever.count();
        for (CoreIndex core = 0; core < ageing_per_s.size(); ++core) {
            if (ageing_per_s[core] > 0) {
                const double end = std::pow(power(age[core]) + hazard, 1 / slope);
                time_s = std::min(time_s, (end - age[core]) / ageing_per_s[core]);
            }
        }
        return time_s;
    }

    /// Returns a time a little after all the cores together have accumulated `hazard`.
    [[nodiscard]] double all_cores_reach(double hazard) const {
        double early = first_core_reaches(hazard / static_cast<double>(ageing_per_s.size()));
        double late = first_core_reaches(hazard);
        for (int step = 0; step < 8; ++step) {
            const double middle = std::sqrt(early * late);
            (hazard_within(middle) < hazard ? early : late) = middle;
        }
        return late;
    }

    /// Returns the mean time to the first failure if the interval never ended, or std::nullopt if
    /// that has no usable closed form.
    [[nodiscard]] std::optional<double> mean_wait_s() const {
        double squares = 0;
        double products = 0;
        for (CoreIndex core = 0; core < ageing_per_s.size(); ++core) {
            squares += ageing_per_s[core] * ageing_per_s[core];
            products += ageing_per_s[core] * age[core];
        }
        const double root = std::sqrt(squares);
        const double z = products / root;
        if (slope != 2 || z > 20) {
            return std::nullopt;
        }
        return std::exp(z * z) * std::erfc(z) / (std::numbers::inv_sqrtpi * 2 * root);
    }
};

class NestedIntegral {
public:
    NestedIntegral(const LoadSharing& system, int points, double max_work)
        : system_(system), rule_(gauss_legendre(points)), max_work_(max_work) {
        for (const Seconds phase : system.phases) {
            cycle_s_ += phase.count();
        }
    }

    [[nodiscard]] double work() const { return work_; }

    /// Returns the mean life that is left on entering `state`. The result is meaningless once
    /// work() has passed its limit.
    double life_left_s(StateIndex state, const Ages& at_entry, double now_s) {
        work_ += 1;
        if (system_.phases.size() == 1 && is_last(state)) {
            if (const auto wait =
                    ConstantRateInterval{at_entry, system_.ageing(state, 0), system_.slope}
                        .mean_wait_s()) {
                return *wait;
            }
        }
        Ages age = at_entry;
        auto [phase, length_s] = phase_at(now_s);
        // Less than 1e-9 of the mean lies beyond this hazard, however long the tail.
        const double last_hazard = 20 + 3 / system_.slope;
        double life_s = 0;
        for (double hazard = 0; hazard < last_hazard && work_ <= max_work_;) {
            const ConstantRateInterval interval{age, system_.ageing(state, phase), system_.slope};
            const double end_s = interval.all_cores_reach(last_hazard - hazard);
            life_s +=
                std::exp(-hazard) *
                integrate_interval(state, interval, now_s, std::min(length_s, end_s), hazard == 0);
            if (!(length_s < end_s)) {
                break;
            }
            hazard += interval.hazard_within(length_s);
            age = aged(interval, length_s);
            now_s += length_s;
            phase = (phase + 1) % system_.phases.size();
            length_s = system_.phases[phase].count();
        }
        return life_s;
    }

private:
    [[nodiscard]] bool is_last(StateIndex state) const {
        return std::ranges::all_of(system_.states[state].next,
                                   [](StateIndex next) { return next == system_dead; });
    }

    /// Returns the phase at `now_s`, and the seconds that are left of it.
    [[nodiscard]] std::pair<std::size_t, double> phase_at(double now_s) const {
        std::size_t phase = 0;
        double left_s = system_.phases[0].count() - std::fmod(now_s, cycle_s_);
        while (left_s <= 0 && phase + 1 < system_.phases.size()) {
            left_s += system_.phases[++phase].count();
        }
        return {phase, left_s};
    }

    static Ages aged(const ConstantRateInterval& interval, double time_s) {
        Ages age;
        for (CoreIndex core = 0; core < interval.ageing_per_s.size(); ++core) {
            age[core] = interval.age[core] + interval.ageing_per_s[core] * time_s;
        }
        return age;
    }

    /// Integrates the time lived in the interval, and the life left after each failure that may
    /// occur in it.
    double integrate_interval(StateIndex state, const ConstantRateInterval& interval, double now_s,
                              double length_s, bool is_first) {
        // A fractional power of the age is not smooth at 0, so the points crowd towards it.
        const bool smooth = !is_first || interval.slope == std::round(interval.slope);
        const double grading = smooth ? 1 : std::max(2.0, 2 / interval.slope);
        double life_s = 0;
        for (const auto [at, weight] : rule_) {
            work_ += 1;
            const double time_s = length_s * std::pow(at, grading);
            const Ages age = aged(interval, time_s);
            double integrand = 1;
            for (CoreIndex core = 0; core < system_.cores(); ++core) {
                if (const StateIndex next = system_.states[state].next[core]; next != system_dead) {
                    const double failures_per_s = interval.slope * interval.ageing_per_s[core] *
                                                  interval.power(age[core]) / age[core];
                    integrand += failures_per_s * life_left_s(next, age, now_s + time_s);
                }
            }
            life_s += weight * grading * time_s / at * std::exp(-interval.hazard_within(time_s)) *
                      integrand;
        }
        return life_s;
    }

    const LoadSharing& system_;
    std::vector<GaussNode> rule_;
    double max_work_;
    double work_ = 0;
    double cycle_s_ = 0;
};

}  // namespace

std::optional<ExactLife> exact_life(const LoadSharing& system, double max_work) {
    constexpr std::array rule_points{8, 12, 16, 20, 28, 40, 56, 80};
    const bool closed_form = system.slope == 2 && system.phases.size() == 1;
    const auto depth = static_cast<double>(fatal_failures(system).most - (closed_form ? 1 : 0));
    // Without a closed form, every evaluation takes a power for each core.
    const double allowed = closed_form ? max_work : max_work / 4;
    Ages age{};
    std::ranges::copy(system.initial_age, age.begin());

    ExactLife life{.error = 1};
    for (std::size_t rule = 0; rule < rule_points.size() && life.error > 1e-8; ++rule) {
        // Unless a rule of twice the first one's points fits, there is no hope of four digits.
        const double limit = rule == 0 ? allowed / std::pow(2, depth) : allowed;
        NestedIntegral integral{system, rule_points[rule], limit};
        const Seconds mean{integral.life_left_s(0, age, 0)};
        if (integral.work() > limit) {
            break;
        }
        life = {mean, std::abs(1 - life.mean / mean)};
        const double growth =
            rule + 1 < rule_points.size() ? 1.0 * rule_points[rule + 1] / rule_points[rule] : 1;
        if (integral.work() * std::pow(growth, depth) > allowed) {
            break;
        }
    }
    return life.error < 1e-4 ? std::optional{life} : std::nullopt;
}

}  // namespace haof::analysis
