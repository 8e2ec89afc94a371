#include "analysis/lifetime/hottest_ambient.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline analysis {
namespace {

/// Life roughly halves every 10 K. Assuming less makes a guess overshoot, and so bracket the
/// answer.
constexpr double guessed_loss_per_tenth = 0.005;

struct Probe {
    long tenths = 0;
    double margin = 0;  ///< ln(life / target)
};

long tenths_of(Kelvin ambient) {
    return std::lround(ambient.celsius() * 10);
}

Kelvin ambient_at(long tenths) {
    return Kelvin::from_celsius(static_cast<double>(tenths) / 10);
}

}  // namespace

std::optional<Kelvin> hottest_ambient_for(Seconds target, Kelvin first_guess,
                                          const std::function<Seconds(Kelvin)>& life_at) {
    std::optional<Probe> meets;
    std::optional<Probe> misses;
    auto guess = static_cast<double>(tenths_of(first_guess));
    for (int probes = 1;; ++probes) {
        const long low = meets ? meets->tenths + 1 : tenths_of(coldest_ambient);
        const long high = misses ? misses->tenths - 1 : tenths_of(hottest_ambient);
        if (low > high) {
            return meets ? std::optional{ambient_at(meets->tenths)} : std::nullopt;
        }
        const long tenths = std::clamp(std::lround(guess), low, high);
        const double margin =
            std::clamp(std::log(life_at(ambient_at(tenths)) / target), -50.0, 50.0);
        (margin >= 0 ? meets : misses) = Probe{tenths, margin};
        if (meets && misses) {
            // A change of plan can make life jump, and then only bisection is sure to end soon.
            const bool halve = probes > 5 && probes % 2 == 0;
            const double share = halve ? 0.5 : meets->margin / (meets->margin - misses->margin);
            guess = std::lerp(static_cast<double>(meets->tenths),
                              static_cast<double>(misses->tenths), share);
        } else {
            guess = static_cast<double>(tenths) + margin / guessed_loss_per_tenth +
                    std::copysign(std::exp2(probes), margin);
        }
    }
}

}  // namespace haof::analysis
