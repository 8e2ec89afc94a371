#include "policy/common/run_table.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

RunCost cost_of(const System& system, const Task& task, Copy copy) {
    const Cluster& cluster = cluster_of(system, copy.core);
    const Nanos budget = run_budget(system, task, copy);
    const double busy_share = typical_run_time(system, task, copy) / task.period;
    RunCost cost{
        .budget = budget,
        .budget_s = Seconds{budget}.count(),
        .reserved_share = Seconds{budget} / task.period,
        .density = Seconds{budget} / std::min(task.deadline, task.period),
        .busy_share = busy_share,
        .added_watts = busy_share * (cluster.steps[copy.step].busy_watts - cluster.idle_watts),
        .fault_probability = run_fault_probability(system, task, copy)};
    std::array<double, max_runs> faults{};
    faults.fill(cost.fault_probability);
    std::ranges::transform(all_modes, cost.failures_per_s.begin(), [&](RedundancyMode mode) {
        return failure_rate_per_s(job_failure_probability(mode, faults, task), task.period);
    });
    return cost;
}

}  // namespace

RunTable::RunTable(const System& system) : system_(&system) {
    std::vector<Copy> columns;
    std::vector<std::optional<std::size_t>> column_of_cluster(system.profile.clusters.size());
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        std::optional<std::size_t>& column = column_of_cluster[system.cores[core].cluster];
        if (!column) {
            column = columns.size();
            for (StepIndex step = 0; step < cluster_of(system, core).steps.size(); ++step) {
                columns.push_back({core, step});
            }
        }
        column_of_core_.push_back(*column);
    }
    row_length_ = columns.size();
    runs_.reserve(system.tasks.size() * row_length_);
    for (const Task& task : system.tasks) {
        for (const Copy copy : columns) {
            runs_.push_back(cost_of(system, task, copy));
        }
    }
}

double RunTable::spread_failure_rate_per_s(TaskIndex task, const Assignment& assignment) const {
    std::array<double, max_runs> faults{};
    std::ranges::transform(assignment.copies, faults.begin(),
                           [&](Copy copy) { return at(task, copy).fault_probability; });
    const Task& rules = system_->tasks[task];
    return haof::failure_rate_per_s(
        job_failure_probability(assignment.mode, std::span{faults}.first(assignment.copies.size()),
                                rules),
        rules.period);
}

}  // namespace haof::policy
