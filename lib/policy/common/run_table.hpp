// Tabulates what a run of each task costs on each cluster at each step. The search of haof+ and the
// upper bound look these up in their inner loops.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "policy/common/copy_groups.hpp"

namespace haof::inline policy {

/// Holds what one run of a task costs on one cluster at one step.
struct RunCost {
    Nanos budget{};
    double budget_s = 0;        ///< the budget in seconds, which spares a search the division
    double reserved_share = 0;  ///< its budget over its period
    double density = 0;         ///< its budget over the shorter of its deadline and period
    double busy_share = 0;      ///< its typical time over its period
    double added_watts = 0;     ///< the mean power that it adds to an idle core's
    double fault_probability = 0;
    /// Holds the task's failure rate with all its runs here, by RedundancyMode.
    std::array<double, all_modes.size()> failures_per_s{};
};

/// Holds every run that a plan can have, worked out once so that a search only adds and looks up.
class RunTable {
public:
    /// `system` must outlive the table.
    explicit RunTable(const System& system);

    [[nodiscard]] const RunCost& at(TaskIndex task, Copy copy) const {
        return runs_[task * row_length_ + column_of_core_[copy.core] + copy.step];
    }

    /// Gives the same result as the model's function of this name.
    [[nodiscard]] double failure_rate_per_s(TaskIndex task, const Assignment& assignment) const {
        return group_count(assignment.mode) == 1
                   ? at(task, assignment.copies.front())
                         .failures_per_s[static_cast<std::size_t>(assignment.mode)]
                   : spread_failure_rate_per_s(task, assignment);
    }

private:
    [[nodiscard]] double spread_failure_rate_per_s(TaskIndex task,
                                                   const Assignment& assignment) const;

    const System* system_;
    std::vector<std::size_t> column_of_core_;
    std::size_t row_length_ = 0;
    std::vector<RunCost> runs_;
};

}  // namespace haof::policy
