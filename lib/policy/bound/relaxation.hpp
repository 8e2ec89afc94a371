// Relaxes the planning problem so that each task can be solved alone (Lagrangian relaxation). The
// result proves a least hazard, which is 1 / MTTF, for every plan. mttf_upper_bound() searches for
// the prices that prove the most.
#pragma once

#include <span>
#include <vector>

#include "model/thermal_formula.hpp"
#include "policy/common/run_table.hpp"

namespace haof::inline policy {

/// Gives a range for the power that all tasks together add to that of the idle cores.
struct WattRange {
    double least = 0;
    double most = 0;
};

/// Holds limits that every plan keeps whose power is in a range and which lives for 1 / hazard.
/// Each is a sum over the tasks: for each cluster its wear, its failed jobs and its reserved time,
/// and last the power. With a price on each, every task has a cheapest way to run. If even those
/// cost more than the limits are worth, there is no such plan.
class Relaxation {
public:
    /// `system` must outlive this object.
    Relaxation(const System& system, const RunTable& runs, WattRange watts);

    [[nodiscard]] std::size_t limit_count() const { return 3 * core_sets_.size() + 1; }

    /// Holds what one set of prices proves. No price may be negative.
    struct Proof {
        double least_hazard_per_s = 0;
        std::vector<double> usage;  ///< the use of each limit by the cheapest ways
        std::size_t work = 0;       ///< the number of ways that were priced
    };
    [[nodiscard]] Proof proof(std::span<const double> prices) const;

    /// Returns the share of the limit that a plan of this hazard may use.
    [[nodiscard]] double allowance(std::size_t limit, double hazard_per_s) const;

    /// Returns the hazard of the weakest core when there is no work at all.
    [[nodiscard]] double idle_hazard_per_s() const { return idle_hazard_per_s_; }

private:
    /// Treats the worker cores of one cluster as one.
    struct CoreSet {
        CoreIndex any_core = 0;
        double cores = 0;
        double life = 0;  ///< the damage that they can all still take
        StepRange steps;
        double share_per_failure_per_s = 0;  ///< the share of its limit on failed jobs
        double idle_wear_per_s = 0;
        std::vector<double> busy_wear_per_s;  ///< by step, for a whole core's time
    };
    /// Describes one run of a task, in shares of its cluster's limits.
    struct Run {
        std::size_t core_set = 0;
        double wear = 0;
        double reserved = 0;
        double watts = 0;
        double fault_probability = 0;
        std::array<double, all_modes.size()> failures{};  ///< by Mode, with all runs here
        int most_on_a_core = 0;  ///< as the task's deadline and period allow
    };
    class Choice;

    void add_core_set(ClusterIndex index, HeatSource package);
    [[nodiscard]] std::vector<Run> runs_of(TaskIndex task, const RunTable& runs) const;

    const System* system_;
    WattRange watts_;
    std::vector<CoreSet> core_sets_;
    std::vector<std::vector<Run>> runs_;  ///< by TaskIndex
    double idle_hazard_per_s_ = 0;
};

}  // namespace haof::policy
