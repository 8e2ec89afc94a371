#include "control/planning/active_set.hpp"

#include <algorithm>
#include <numeric>
#include <span>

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
    for (TaskIndex i = 0; i < tasks.size(); ++i) {
        for (Copy& copy : (wide.tasks[tasks[i]] = plan.tasks[i]).copies) {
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

DispatchTable ActiveSet::table(const Plan& plan, const System& whole) const {
    const DispatchTable part = make_dispatch_table(part_of(whole), plan);
    DispatchTable wide{.tasks = std::vector<Placement>(whole.tasks.size()),
                       .cores = std::vector<CoreSetting>(whole.cores.size()),
                       .max_utilization = part.max_utilization,
                       .rt_throttle = part.rt_throttle};
    for (TaskIndex i = 0; i < tasks.size(); ++i) {
        for (RunSlot& slot : (wide.tasks[tasks[i]] = part.tasks[i]).slots) {
            slot.core = cores[slot.core];
        }
    }
    for (CoreIndex i = 0; i < cores.size(); ++i) {
        wide.cores[cores[i]] = part.cores[i];
    }
    return wide;
}

ActiveSet admit_tasks(const System& whole, std::vector<CoreIndex> cores) {
    ActiveSet active{std::move(cores)};
    if (active.cores.empty()) {
        return active;
    }
    std::vector<TaskIndex> order(whole.tasks.size());
    std::iota(order.begin(), order.end(), 0);
    const ClusterIndex cluster = whole.cores[active.cores.front()].cluster;
    std::ranges::stable_sort(order, {}, [&](TaskIndex index) {
        const Task& task = whole.tasks[index];
        return std::pair{-static_cast<double>(task.importance),
                         Seconds{task.timing[cluster].wcet} / task.period};
    });
    admit(whole, active, order);
    return active;
}

}  // namespace haof::inline control
