// Scores a plan by its mean time to failure (MTTF), which is what every policy maximises. A core
// has two: MTTF_T for transient faults (soft errors) and MTTF_P for permanent ones (wear). Equation
// numbers are those of the HAOF paper.
#pragma once

#include <span>
#include <vector>

#include "model/wear.hpp"

namespace haof::inline model {

/// Holds what the model predicts for one core under a plan, in the steady state.
struct CoreEstimate {
    Cpu cpu = 0;
    Kelvin temperature;
    double utilization = 0;
    double wear_per_s = 0;  ///< damage per second, the model's r
    Seconds mttf_transient = forever;
    Seconds mttf_permanent = forever;
    Seconds mttf = forever;  ///< min(mttr_ratio * mttf_transient, mttf_permanent), Eq. 21

    [[nodiscard]] bool limited_by_wear() const { return mttf == mttf_permanent; }
};

/// Holds what the model predicts for all the worker cores under a plan.
struct MttfEstimate {
    std::vector<CoreEstimate> cores;  ///< by CoreIndex
    Seconds mttf = forever;           ///< the least over the cores, Eq. 22

    [[nodiscard]] Kelvin hottest() const;
};

/// Scores any plan, feasible or not, in O(tasks + cores) whatever the hyper-period.
MttfEstimate evaluate(const System& system, const Plan& plan);

/// Works as evaluate() does, but takes each core's MTTF_T from the caller.
MttfEstimate evaluate_given(const System& system, const Plan& plan,
                            std::span<const Seconds> transient);

/// These are the two halves of evaluate(), and their lists are indexed by CoreIndex. The cost of
/// the second does not grow with the number of tasks.
std::vector<Seconds> transient_mttfs(const System& system, const Plan& plan);
MttfEstimate evaluate_usage(const System& system, std::span<const Usage> usage,
                            std::span<const Seconds> transient);

/// Treats the board as a series system, which fails when any core does. The policies' objective,
/// the MTTF of the weakest core, only approximates this.
struct SeriesEstimate {
    Seconds mttf_transient = forever;  ///< time to the first failed job
    Seconds mttf_permanent = forever;  ///< time to the first worn-out core
    Seconds mttf = forever;            ///< time to either, with soft errors weighted by mttr_ratio
    double availability = 1;
    Seconds downtime_per_year{};
};

/// Assumes that a worn-out board is down for `repair_time`, and that a failed job costs repair_time
/// / mttr_ratio.
SeriesEstimate series_estimate(const System& system, const MttfEstimate& estimate,
                               Seconds repair_time);

}  // namespace haof::model
