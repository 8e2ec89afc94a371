// Re-scores a plan after a small change without going through all its tasks. The annealer of haof+
// tries every move on it, and keeps or undoes the move.
#pragma once

#include <optional>

#include "model/soft_errors.hpp"
#include "model/thermal_formula.hpp"
#include "policy/common/run_table.hpp"
#include "policy/haof_plus/wear_curves.hpp"
#include "schedule/edf.hpp"

namespace haof::inline policy {

/// Holds a plan with running sums per core, so that changing a task costs the same however many
/// there are. Changes are on trial until keep() or undo(). The plan may overload a core or miss a
/// deadline, as the way between two good plans often leads through such a one.
class IncrementalEvaluator {
public:
    /// Holds 1 / MTTF by each of a core's two limits.
    struct Hazard {
        double wear_per_s = 0;
        double failures_per_s = 0;  ///< divided by mttr_ratio
        Kelvin temperature;
    };

    /// `system` must outlive the evaluator. In `plan`, all copies on a cluster with one frequency
    /// must have the same step.
    IncrementalEvaluator(const System& system, Plan plan);

    /// Starts again from `plan`, and centres the wear curves on its temperatures.
    void reset(Plan plan);

    /// Changes one task. A copy on a cluster with one frequency gets that cluster's step.
    void assign(TaskIndex task, Assignment assignment);

    /// Changes the step of a cluster with one frequency, and so that of every copy there.
    void retune(ClusterIndex cluster, StepIndex step);

    /// Runs the exact earliest-deadline-first (EDF) test on the changed cores that need it, and
    /// returns whether one failed. Until then violation() assumes that they pass.
    bool finds_missed_deadline();

    void keep();
    void undo();

    [[nodiscard]] const System& system() const { return *system_; }
    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] bool shares_frequency(CoreIndex core) const { return cores_[core].shared; }
    [[nodiscard]] StepIndex step_of(ClusterIndex cluster) const { return clusters_[cluster].step; }

    /// Returns how far the cores are from feasible, in cores' worth of time, or 0 if all are
    /// feasible.
    [[nodiscard]] double violation() const {
        return totals_.violating_cores > 0 ? totals_.violation : 0;
    }

    [[nodiscard]] Hazard hazard(CoreIndex core) const;

    /// Lists the tasks being changed, each with the assignment that it had.
    using Trial = std::vector<std::pair<TaskIndex, Assignment>>;
    [[nodiscard]] const Trial& trial() const { return old_tasks_; }

    /// Counts the tasks and demands visited so far, which measures time the same way on any
    /// machine.
    [[nodiscard]] std::size_t work() const { return work_; }

private:
    struct Sums {
        WearCurve wear;
        FailureRate failure_rate;
        double added_watts = 0;
        double reserved_share = 0;
        double density = 0;
        double budget_s = 0;
        double violation = 0;
        int first_copies = 0;
        bool on_trial = false;
    };
    struct CoreState {
        Sums sums;
        CoreCurves curves;
        ClusterIndex cluster = 0;
        bool shared = false;
        Kelvin idle_temperature;  ///< its temperature while no core has work
        double kelvin_per_watt = 0;
    };
    struct ClusterState {
        StepIndex step = 0;
        int copies = 0;
    };
    struct Totals {
        double added_watts = 0;
        double violation = 0;
        int violating_cores = 0;
    };

    Sums& sums_to_change(CoreIndex core);
    void add_to_sums(TaskIndex task, int sign);
    void set_violation(Sums& sums, double violation);
    [[nodiscard]] bool surely_fits(const Sums& sums) const;
    [[nodiscard]] bool passes_exact_test(CoreIndex core);

    const System* system_;
    RunTable runs_;
    Plan plan_;
    std::vector<double> failures_per_s_;  ///< by TaskIndex
    std::vector<CoreState> cores_;
    std::vector<ClusterState> clusters_;
    Totals totals_;
    std::size_t work_ = 0;
    std::vector<Demand> demands_;  ///< a buffer, kept to avoid allocation

    Trial old_tasks_;
    std::vector<double> old_failures_per_s_;
    std::vector<std::pair<CoreIndex, Sums>> old_sums_;
    std::vector<ClusterState> old_clusters_;
    Totals old_totals_;
};

inline IncrementalEvaluator::Hazard IncrementalEvaluator::hazard(CoreIndex core) const {
    const CoreState& state = cores_[core];
    const Sums& sums = state.sums;
    const Kelvin temperature =
        steady_temperature(state.idle_temperature, {sums.added_watts, state.kelvin_per_watt},
                           package_heat(*system_, totals_.added_watts));
    const ClusterState& cluster = clusters_[state.cluster];
    WearCurve wear = sums.wear;
    wear.add(state.curves.idle[cluster.copies > 0 ? cluster.step : 0], 1);
    const double counted_share =
        system_->clock == MttfClock::busy ? sums.failure_rate.busy_share : 1;
    return {wear.at(temperature.value - state.curves.centre.value),
            sums.first_copies > 0
                ? sums.failure_rate.failures_per_s / (counted_share * system_->mttr_ratio)
                : 0,
            temperature};
}

}  // namespace haof::policy
