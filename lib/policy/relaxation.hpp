#pragma once

#include <span>
#include <vector>

#include "policy/search/run_table.hpp"

namespace haof {

/// The power that all tasks together add to the idle cores'.
struct WattRange {
    double least = 0;
    double most = 0;
};

/// Limits that hold for every plan whose power is in a range and which lives for 1 / hazard.
/// Each is a sum over the tasks: for each cluster its wear, its failed jobs and its reserved time,
/// and last the power. With a price on each, every task has a cheapest way to run; if even those
/// cost more than the limits are worth, there is no such plan (Lagrangian relaxation).
class Relaxation {
public:
    /// Both references outlive it.
    Relaxation(const System& system, const RunTable& runs, WattRange watts);

    [[nodiscard]] std::size_t limit_count() const { return 3 * groups_.size() + 1; }

    /// What any prices that are not negative prove.
    struct Proof {
        double least_hazard_per_s = 0;
        std::vector<double> usage;  ///< of each limit, by the cheapest ways
        std::size_t work = 0;       ///< the ways that were priced
    };
    [[nodiscard]] Proof proof(std::span<const double> prices) const;

    /// The share of the limit that a plan of this hazard may use.
    [[nodiscard]] double allowance(std::size_t limit, double hazard_per_s) const;

    /// That of the weakest core with no work at all.
    [[nodiscard]] double idle_hazard_per_s() const { return idle_hazard_per_s_; }

private:
    /// The worker cores of one cluster, taken as one.
    struct Group {
        CoreIndex any_core = 0;
        double cores = 0;
        double life = 0;  ///< the damage that they can all still take
        StepRange steps;
        double share_per_failure_per_s = 0;  ///< of its limit on failed jobs
        double idle_wear_per_s = 0;
        std::vector<double> busy_wear_per_s;  ///< by step, for a whole core's time
    };
    /// One run of a task, in shares of its group's limits.
    struct Run {
        std::size_t group = 0;
        double wear = 0;
        double reserved = 0;
        double watts = 0;
        double fault_probability = 0;
        std::array<double, all_modes.size()> failures{};  ///< by Mode, with all runs here
        int most_on_a_core = 0;                           ///< by the task's deadline and period
    };
    class Choice;

    void add_group(ClusterIndex index, double package_kelvin);
    [[nodiscard]] std::vector<Run> runs_of(TaskIndex task, const RunTable& runs) const;

    const System* system_;
    WattRange watts_;
    std::vector<Group> groups_;
    std::vector<std::vector<Run>> runs_;  ///< by TaskIndex
    double idle_hazard_per_s_ = 0;
};

}  // namespace haof
