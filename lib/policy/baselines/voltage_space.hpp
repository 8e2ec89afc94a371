// Describes the choice that the policies ce, gvs, rvs and mvs make: one step, and so one voltage,
// for each frequency domain. Tasks keep the cores and modes of the initial plan.
#pragma once

#include <vector>

#include "policy/policy.hpp"

namespace haof::inline policy {

/// Describes a frequency domain that has work.
struct VoltageDomain {
    std::vector<CoreIndex> cores;
    StepRange usable;
    std::vector<StepIndex> feasible_steps;  ///< the steps that meet its deadlines, slowest first
};

/// Holds one step for each of VoltageSpace::domains().
using Voltages = std::vector<StepIndex>;

/// Returns whether `one` is cooler, if either is over max_temperature, and otherwise longer-lived.
bool is_preferable(const System& system, const MttfEstimate& one, const MttfEstimate& other);

class VoltageSpace {
public:
    /// `system` must outlive the space. Throws Infeasible.
    VoltageSpace(const System& system, InitialAssignment initial);

    /// Returns false if there are no tasks, or if measured times leave a domain without one step
    /// that suits all its tasks.
    [[nodiscard]] bool has_choice() const;
    [[nodiscard]] const Proposal& start() const { return start_; }

    [[nodiscard]] const std::vector<VoltageDomain>& domains() const { return domains_; }
    [[nodiscard]] const Cluster& cluster(const VoltageDomain& domain) const {
        return cluster_of(*system_, domain.cores.front());
    }

    [[nodiscard]] Plan plan(const Voltages& voltages) const;
    /// Returns evaluate() of that plan, mostly at a cost that does not grow with the number of
    /// tasks.
    [[nodiscard]] MttfEstimate estimate(const Voltages& voltages) const;

    /// Repeats the step down that cools most, until the plan is within max_temperature or none
    /// cools.
    [[nodiscard]] Voltages cooled(Voltages voltages) const;

    /// Returns that plan, with `why` as the reason for each change. Returns the initial plan
    /// instead if only its separate frequency for each task keeps the board cool.
    [[nodiscard]] Proposal proposal(const Voltages& voltages, std::string_view why) const;

private:
    /// Holds what every core does with its domain at one step, or at the nearest usable one.
    struct Level {
        std::vector<Usage> usage;
        std::vector<Seconds> transient;
    };

    void add_level(StepIndex step);

    const System* system_;
    Proposal start_;
    bool has_spread_copies_;
    std::vector<VoltageDomain> domains_;
    std::vector<Level> levels_;  ///< by StepIndex
};

}  // namespace haof::policy
