// Accumulates what a log says of one core, and converts that to wear. The log readers feed it one
// sample at a time, and wear_of_log() reads the damage at the end.

#pragma once

#include <cstdint>
#include <vector>

#include "model/wear.hpp"

namespace haof::inline analysis {

/// A temperature outside these bounds is taken to come from a faulty sensor.
inline constexpr Kelvin coldest_logged = Kelvin::from_celsius(-70);
inline constexpr Kelvin hottest_logged = Kelvin::from_celsius(200);

/// The state of a core from one sample to the next.
struct LoggedCondition {
    static constexpr StepIndex top_step = std::numeric_limits<StepIndex>::max();

    Kelvin temperature;  ///< from coldest_logged to hottest_logged
    double load = 1;
    StepIndex step = top_step;
    bool online = true;
};

struct CycleCount {
    double range_kelvin = 0;  ///< rounded to a hundredth of a kelvin
    double count = 0;
};

/// The time that a core has spent at each temperature and step, and its thermal cycles, in constant
/// memory. A sample costs a few additions, and the wear formulas run only once for each
/// temperature.
class TemperatureHistogram {
public:
    explicit TemperatureHistogram(const WearConstants& constants);

    /// Makes `condition` the current one, and passes its temperature to the rainflow counter.
    void enter(const LoggedCondition& condition);
    /// Adds `seconds` in the current condition. It has no effect before the first enter().
    void hold_for(double seconds);

    [[nodiscard]] Seconds observed() const { return Seconds{observed_s_}; }
    [[nodiscard]] Kelvin mean_temperature() const { return {kelvin_seconds_ / observed_s_}; }
    [[nodiscard]] Kelvin hottest() const { return hottest_; }

    /// Returns the damage so far. Of the thermal cycles, it counts only the closed ones.
    [[nodiscard]] Damage damage(const Cluster& cluster) const;
    /// Returns the damage of the half cycles that the log leaves open.
    [[nodiscard]] double open_cycling() const;
    /// Returns the closed cycles and the open half cycles together, by ascending range.
    [[nodiscard]] std::vector<CycleCount> cycles() const;

private:
    struct Dwell {
        double busy_s = 0;
        double idle_s = 0;
    };

    WearConstants constants_;
    LoggedCondition now_;
    Kelvin hottest_;
    double observed_s_ = 0;
    double kelvin_seconds_ = 0;
    /// The outer index is the row: offline, the top step, and then each step in turn. The inner
    /// index is a point on the grid of temperatures.
    std::vector<std::vector<Dwell>> dwells_;

    Rainflow rainflow_;
    double closed_cycling_ = 0;
    std::vector<double> cycles_by_hundredth_;
};

}  // namespace haof::analysis
