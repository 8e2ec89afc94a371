#include "model/usage.hpp"

#include <algorithm>
#include <numeric>

namespace haof::inline model {

double Usage::utilization() const {
    return std::accumulate(busy_share.begin(), busy_share.end(), 0.0);
}

std::vector<Usage> planned_usage(const System& system, const Plan& plan) {
    std::vector<Usage> usage(system.cores.size());
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        usage[core].busy_share.resize(cluster_of(system, core).steps.size());
    }
    std::vector<StepIndex> cluster_step(system.profile.clusters.size());
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Task& task = system.tasks[i];
        for (const Copy copy : plan.tasks[i].copies) {
            usage[copy.core].busy_share[copy.step] +=
                typical_run_time(system, task, copy) / task.period;
            StepIndex& step = cluster_step[system.cores[copy.core].cluster];
            step = std::max(step, copy.step);
        }
    }
    for (CoreIndex core = 0; core < usage.size(); ++core) {
        const StepIndex held =
            shares_frequency(system, core) ? cluster_step[system.cores[core].cluster] : 0;
        usage[core].idle_step = std::max(held, system.cores[core].floor_step);
    }
    return usage;
}

}  // namespace haof::model
