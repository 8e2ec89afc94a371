#include "analysis/lifetime/survival_curve.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace haof::inline analysis {
namespace {

// A bin is a float's exponent and the first seven bits of its fraction.
constexpr unsigned bits_within_bin = 16;
constexpr std::uint32_t last_bin = (0x7f800000U >> bits_within_bin) - 2;

std::uint32_t bin_of(float life) {
    return std::min(std::bit_cast<std::uint32_t>(std::abs(life)) >> bits_within_bin, last_bin);
}

double start_of_bin(std::uint32_t bin) {
    return std::bit_cast<float>(bin << bits_within_bin);
}

/// Returns 1, 2 or 5 times a power of ten of years, or of days for a short life.
Seconds round_step(Seconds at_most) {
    const Seconds unit = at_most >= year / 100 ? year : Seconds{std::chrono::days{1}};
    const Seconds decade = unit * std::pow(10.0, std::floor(std::log10(at_most / unit)));
    return decade * (at_most >= 5 * decade ? 5 : at_most >= 2 * decade ? 2 : 1);
}

}  // namespace

SurvivalCurve::SurvivalCurve(Seconds unit) : unit_(unit), bins_(last_bin + 1) {}

void SurvivalCurve::add(std::span<const float> lives) {
    for (const float life : lives) {
        ++bins_[bin_of(life)];
    }
    const auto first = std::ranges::find_if(bins_, [](std::uint32_t count) { return count > 0; });
    first_bin_ = static_cast<std::uint32_t>(first - bins_.begin());
    trials_ += static_cast<double>(lives.size());
}

double SurvivalCurve::alive_at(Seconds time) const {
    const double life = std::min(time / unit_, start_of_bin(last_bin));
    const std::uint32_t bin = bin_of(static_cast<float>(life));
    const double within = (life - start_of_bin(bin)) / (start_of_bin(bin + 1) - start_of_bin(bin));
    const std::uint32_t before =
        std::accumulate(bins_.begin() + std::min(first_bin_, bin), bins_.begin() + bin, 0U);
    return 1 - (before + std::clamp(within, 0.0, 1.0) * bins_[bin]) / trials_;
}

Seconds SurvivalCurve::time_to_lose(double share) const {
    double left = share * trials_;
    std::uint32_t bin = first_bin_;
    for (; bin < last_bin && bins_[bin] < left; ++bin) {
        left -= bins_[bin];
    }
    return unit_ * std::lerp(start_of_bin(bin), start_of_bin(bin + 1), left / bins_[bin]);
}

std::vector<SurvivalPoint> survival_points(const SurvivalCurve& curve) {
    const Seconds end = curve.time_to_lose(0.999);
    const Seconds step = round_step(end / 100);
    std::vector<SurvivalPoint> points{{Seconds{0}, 1}};
    while (points.back().time < end) {
        const Seconds time = step * static_cast<double>(points.size());
        points.push_back({time, curve.alive_at(time)});
    }
    return points;
}

}  // namespace haof::analysis
