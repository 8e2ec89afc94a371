#include "policy/common/copy_groups.hpp"

#include <algorithm>

namespace haof::inline policy {
namespace {

template <typename Wanted>
std::vector<CopyGroup> groups_where(const Plan& plan, Wanted wanted) {
    std::vector<CopyGroup> groups;
    for (TaskIndex task = 0; task < plan.tasks.size(); ++task) {
        for (std::size_t copy = 0; copy < group_count(plan.tasks[task].mode); ++copy) {
            if (wanted(plan.tasks[task].copies[copy].core)) {
                groups.push_back({task, copy});
            }
        }
    }
    return groups;
}

}  // namespace

void put(Assignment& assignment, std::size_t copy, Copy place) {
    if (has_spare(assignment.mode)) {
        std::ranges::fill(assignment.copies, place);
    } else {
        assignment.copies[copy] = place;
    }
}

std::vector<CopyGroup> groups_on(const Plan& plan, CoreIndex core) {
    return groups_where(plan, [&](CoreIndex host) { return host == core; });
}

std::vector<CoreIndex> frequency_domain(const System& system, CoreIndex core) {
    if (!cluster_of(system, core).shared_frequency) {
        return {core};
    }
    std::vector<CoreIndex> domain;
    for (CoreIndex other = 0; other < system.cores.size(); ++other) {
        if (system.cores[other].cluster == system.cores[core].cluster) {
            domain.push_back(other);
        }
    }
    return domain;
}

std::vector<CopyGroup> groups_in_domain(const System& system, const Plan& plan, CoreIndex core) {
    if (!cluster_of(system, core).shared_frequency) {
        return groups_on(plan, core);
    }
    return groups_where(plan, [&](CoreIndex host) {
        return system.cores[host].cluster == system.cores[core].cluster;
    });
}

StepRange usable_steps(const System& system, CoreIndex core) {
    StepRange usable = allowed_steps(system, core);
    for (const CoreIndex other : frequency_domain(system, core)) {
        const StepRange allowed = allowed_steps(system, other);
        usable.lowest = std::max(usable.lowest, allowed.lowest);
        usable.highest = std::min(usable.highest, allowed.highest);
    }
    usable.lowest = std::min(usable.lowest, usable.highest);
    return usable;
}

bool can_take_work(const System& system, CoreIndex core) {
    return allowed_steps(system, core).lowest <= usable_steps(system, core).highest;
}

bool can_replicate(const Task& task, const Assignment& assignment) {
    return task.repeatable && !task.forced_mode && assignment.mode == RedundancyMode::single;
}

}  // namespace haof::policy
