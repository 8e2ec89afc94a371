#include "control/task_id_map.hpp"

#include <utility>

namespace haof::inline control {

TaskIdMap::TaskIdMap(const Config& first) : config_(first), configured_(first.system) {
    config_.programs.resize(first.system.tasks.size());
    for (TaskIndex task = 0; task < first.system.tasks.size(); ++task) {
        ids_.push_back(TaskId{task});
    }
}

std::vector<AddedTask> TaskIdMap::change_to(const Config& next) {
    std::map<std::string, TaskId> latest;
    for (const std::vector<TaskId>* taken : {&leaving_, &ids_}) {
        for (const TaskId id : *taken) {
            latest[name(id)] = id;
        }
    }
    std::vector<AddedTask> added;
    std::vector<TaskId> unclaimed = std::exchange(ids_, {});
    for (TaskIndex i = 0; i < next.system.tasks.size(); ++i) {
        const Task& task = next.system.tasks[i];
        const auto found = latest.find(task.name);
        const auto known = found == latest.end() ? std::nullopt : std::optional{found->second};
        const bool stays =
            known && can_keep(*known, task, next.programs[i]) && std::erase(unclaimed, *known) > 0;
        const TaskId id = ids_.emplace_back(stays ? *known : allocate());
        config_.system.tasks[position_of(id)] = task;
        config_.programs[position_of(id)] = next.programs[i];
        if (!stays) {
            added.push_back({id, known});
        }
    }
    leaving_.insert(leaving_.end(), unclaimed.begin(), unclaimed.end());
    configured_ = next.system;
    return added;
}

void TaskIdMap::release(TaskId id, const TaskCounters& done) {
    released_[name(id)] += done;
    std::erase(leaving_, id);
    free_.push_back(id);
}

DispatchTable TaskIdMap::dispatch_table(const System& whole, const ActiveSet& active,
                                        const Plan& plan) const {
    DispatchTable table = make_dispatch_table(active.part_of(whole), plan);
    const std::vector<Placement> placements =
        std::exchange(table.tasks, empty_dispatch_table(config_.system).tasks);
    const auto cores = std::exchange(table.cores, std::vector<CoreSetting>(whole.cores.size()));
    for (const TaskId id : ids_) {
        table.tasks[id] = {};  // The task is shed unless it is active.
    }
    for (std::size_t i = 0; i < placements.size(); ++i) {
        const TaskId id = ids_[active.tasks[ActiveIndex{i}]];
        for (RunSlot& slot : (table.tasks[id] = placements[i]).slots) {
            slot.core = active.cores[slot.core];
        }
    }
    for (CoreIndex i = 0; i < cores.size(); ++i) {
        table.cores[active.cores[i]] = cores[i];
    }
    return table;
}

Counters TaskIdMap::by_task(const DispatchCounters& counters) const {
    const Totals earlier = earlier_totals(counters);
    Counters sums{.at = counters.at, .cores = counters.cores};
    sums.tasks.reserve(ids_.size());
    for (const TaskId id : ids_) {
        sums.tasks.push_back(counters.tasks[id]);
        if (const auto found = earlier.find(name(id)); found != earlier.end()) {
            sums.tasks.back() += found->second;
        }
    }
    return sums;
}

std::vector<TaskTotals> TaskIdMap::removed_tasks(const DispatchCounters& counters) const {
    Totals earlier = earlier_totals(counters);
    for (const TaskId id : ids_) {
        earlier.erase(name(id));
    }
    std::vector<TaskTotals> tasks;
    for (const auto& [task, done] : earlier) {
        tasks.push_back({task, done.jobs, done.times});
    }
    return tasks;
}

const std::string& TaskIdMap::name(TaskId id) const {
    return config_.system.tasks[position_of(id)].name;
}

// Everything else about a task reaches the dispatcher through the dispatch table.
bool TaskIdMap::can_keep(TaskId id, const Task& task, const Program& program) const {
    const Task& present = config_.system.tasks[position_of(id)];
    return present.period == task.period && present.deadline == task.deadline &&
           config_.programs[position_of(id)] == program;
}

TaskId TaskIdMap::allocate() {
    if (free_.empty()) {
        config_.system.tasks.emplace_back();
        config_.programs.emplace_back();
        return TaskId{config_.programs.size() - 1};
    }
    const TaskId id = free_.back();
    free_.pop_back();
    return id;
}

TaskIdMap::Totals TaskIdMap::earlier_totals(const DispatchCounters& counters) const {
    Totals totals = released_;
    for (const TaskId id : leaving_) {
        totals[name(id)] += counters.tasks[id];
    }
    return totals;
}

}  // namespace haof::control
