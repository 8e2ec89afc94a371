#include "control/planning/active_set.hpp"

#include <algorithm>
#include <span>

#include "base/vectors.hpp"
#include "policy/policy.hpp"

namespace haof::inline control {
namespace {

/// Halving finds the few tasks that do not fit in far fewer tries than one by one.
void admit(const System& whole, ActiveSet& active, std::span<const TaskIndex> candidates) {
    ActiveSet wider = active;
    wider.tasks.insert(wider.tasks.end(), candidates.begin(), candidates.end());
    std::ranges::sort(wider.tasks);
    if (has_feasible_plan(wider.part_of(whole))) {
        active = std::move(wider);
    } else if (candidates.size() > 1) {
        admit(whole, active, candidates.first(candidates.size() / 2));
        admit(whole, active, candidates.subspan(candidates.size() / 2));
    }
}

}  // namespace

System ActiveSet::part_of(const System& whole) const {
    System part = whole;
    part.cores.clear();
    part.tasks.clear();
    for (const CoreIndex core : cores) {
        part.cores.push_back(whole.cores[core]);
    }
    for (const TaskIndex index : tasks) {
        Task& task = part.tasks.emplace_back(whole.tasks[index]);
        if (task.home && !core_with_cpu(part, *task.home)) {
            task.home.reset();
        }
    }
    return part;
}

Plan ActiveSet::widen(const Plan& plan, const System& whole) const {
    Plan wide{std::vector<Assignment>(whole.tasks.size())};
    for (std::size_t i = 0; i < tasks.size(); ++i) {
        for (Copy& copy : (wide.tasks[tasks[ActiveIndex{i}]] = plan.tasks[i]).copies) {
            copy.core = cores[copy.core];
        }
    }
    return wide;
}

Plan ActiveSet::narrow(const Plan& plan) const {
    Plan part;
    for (const TaskIndex task : tasks) {
        for (Copy& copy : part.tasks.emplace_back(plan.tasks[task]).copies) {
            copy.core = std::ranges::lower_bound(cores, copy.core) - cores.begin();
        }
    }
    return part;
}

ActiveSet admit_tasks(const System& whole, std::vector<CoreIndex> cores) {
    ActiveSet active{std::move(cores)};
    if (active.cores.empty()) {
        return active;
    }
    std::vector<TaskIndex> order = indices_below(whole.tasks.size());
    const ClusterIndex cluster = whole.cores[active.cores.front()].cluster;
    std::ranges::stable_sort(order, {}, [&](TaskIndex index) {
        const Task& task = whole.tasks[index];
        return std::pair{-static_cast<double>(task.importance),
                         Seconds{task.timing[cluster].wcet} / task.period};
    });
    admit(whole, active, order);
    return active;
}

}  // namespace haof::control
