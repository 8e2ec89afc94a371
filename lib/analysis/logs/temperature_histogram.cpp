#include "analysis/logs/temperature_histogram.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline analysis {
namespace {

// A sample's time is shared among the three nearest points of a grid, with the weights of quadratic
// interpolation. That is exact on the grid, which holds the readings of a TX2's sensors, and within
// about 1e-7 of the damage between its points.
constexpr double points_per_kelvin = 8;
constexpr double first_point_kelvin = coldest_logged.value - 1;
constexpr auto grid_points =
    static_cast<std::size_t>((hottest_logged.value + 1 - first_point_kelvin) * points_per_kelvin);

constexpr std::size_t offline_row = 0;
constexpr std::size_t top_step_row = 1;
constexpr std::size_t first_step_row = 2;

std::size_t row_of(const LoggedCondition& condition) {
    if (!condition.online) {
        return offline_row;
    }
    return condition.step == LoggedCondition::top_step ? top_step_row
                                                       : first_step_row + condition.step;
}

/// Rounds a number that is not negative, much more quickly than std::lround does.
std::size_t nearest_index(double position) {
    return (static_cast<std::size_t>(2 * position) + 1) / 2;
}

void count_cycle(std::vector<double>& by_hundredth, const Cycle& cycle) {
    const std::size_t hundredths = nearest_index(cycle.range * 100);
    by_hundredth.resize(std::max(by_hundredth.size(), hundredths + 1));
    by_hundredth[hundredths] += cycle.count;
}

}  // namespace

TemperatureHistogram::TemperatureHistogram(const WearConstants& constants)
    : constants_(constants), rainflow_(constants.cycling_noise_kelvin) {}

void TemperatureHistogram::enter(const LoggedCondition& condition) {
    if (condition.temperature != now_.temperature) {
        hottest_ = std::max(hottest_, condition.temperature);
        rainflow_.add(condition.temperature.value, [this](const Cycle& closed) {
            closed_cycling_ += cycle_damage(constants_, closed);
            count_cycle(cycles_by_hundredth_, closed);
        });
    }
    now_ = condition;
}

void TemperatureHistogram::hold_for(double seconds) {
    if (now_.temperature == Kelvin{}) {
        return;
    }
    const std::size_t row = row_of(now_);
    if (row >= dwells_.size() || dwells_[row].empty()) {
        dwells_.resize(std::max(dwells_.size(), row + 1));
        dwells_[row].resize(grid_points);
    }
    const double position = (now_.temperature.value - first_point_kelvin) * points_per_kelvin;
    const std::size_t point = nearest_index(position);
    const double off = position - static_cast<double>(point);
    const double busy_s = now_.online ? seconds * now_.load : 0;
    const auto add = [&](Dwell& dwell, double weight) {
        dwell.busy_s += weight * busy_s;
        dwell.idle_s += weight * (seconds - busy_s);
    };
    std::vector<Dwell>& dwells = dwells_[row];
    add(dwells[point - 1], off * (off - 1) / 2);
    add(dwells[point], 1 - off * off);
    add(dwells[point + 1], off * (off + 1) / 2);
    observed_s_ += seconds;
    kelvin_seconds_ += seconds * now_.temperature.value;
}

Damage TemperatureHistogram::damage(const Cluster& cluster) const {
    Damage damage{.cycling = closed_cycling_};
    for (std::size_t row = 0; row < dwells_.size(); ++row) {
        const StepIndex step = row < first_step_row ? cluster.top_step() : row - first_step_row;
        const Usage idle{std::vector<double>(cluster.steps.size()), step};
        Usage busy = idle;
        busy.busy_share[step] = 1;
        for (std::size_t point = 0; point < dwells_[row].size(); ++point) {
            const auto [busy_s, idle_s] = dwells_[row][point];
            if (busy_s == 0 && idle_s == 0) {
                continue;
            }
            const Kelvin at{first_point_kelvin + static_cast<double>(point) / points_per_kelvin};
            DamageRate at_rest = damage_rate(constants_, cluster, idle, at);
            // An offline core has no voltage across its gate oxide.
            at_rest.tddb_per_s *= row == offline_row ? 0 : 1;
            damage += at_rest.over(Seconds{idle_s});
            damage += damage_rate(constants_, cluster, busy, at).over(Seconds{busy_s});
        }
    }
    return damage;
}

double TemperatureHistogram::open_cycling() const {
    double damage = 0;
    rainflow_.count_residue([&](const Cycle& half) { damage += cycle_damage(constants_, half); });
    return damage;
}

std::vector<CycleCount> TemperatureHistogram::cycles() const {
    std::vector<double> by_hundredth = cycles_by_hundredth_;
    rainflow_.count_residue([&](const Cycle& half) { count_cycle(by_hundredth, half); });
    std::vector<CycleCount> cycles;
    for (std::size_t hundredths = 0; hundredths < by_hundredth.size(); ++hundredths) {
        if (by_hundredth[hundredths] > 0) {
            cycles.push_back({static_cast<double>(hundredths) / 100, by_hundredth[hundredths]});
        }
    }
    return cycles;
}

}  // namespace haof::analysis
