#include "control/task_id_map.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace haof::inline control {

TaskIdMap::TaskIdMap(const Config& first) : config_(first), berths_(first.system.tasks.size()) {
    std::iota(berths_.begin(), berths_.end(), 0);
}

std::vector<AddedTask> TaskIdMap::change_to(const Config& next) {
    std::map<std::string, TaskIndex> latest;
    for (const std::vector<TaskIndex>* taken : {&leaving_, &berths_}) {
        for (const TaskIndex berth : *taken) {
            latest[name(berth)] = berth;
        }
    }
    std::vector<AddedTask> added_tasks;
    std::vector<TaskIndex> unclaimed = std::exchange(berths_, {});
    for (TaskIndex i = 0; i < next.system.tasks.size(); ++i) {
        const Task& task = next.system.tasks[i];
        const auto found = latest.find(task.name);
        const auto known = found == latest.end() ? std::nullopt : std::optional{found->second};
        const bool stays =
            known && suits(*known, task, next.programs[i]) && std::erase(unclaimed, *known) > 0;
        const TaskIndex berth = berths_.emplace_back(stays ? *known : take_vacant());
        config_.system.tasks[berth] = task;
        config_.programs[berth] = next.programs[i];
        if (!stays) {
            added_tasks.push_back({berth, known});
        }
    }
    leaving_.insert(leaving_.end(), unclaimed.begin(), unclaimed.end());
    return added_tasks;
}

void TaskIdMap::vacate(TaskIndex berth, const TaskCounters& done) {
    vacated_[name(berth)] += done;
    std::erase(leaving_, berth);
    vacant_.push_back(berth);
}

DispatchTable TaskIdMap::by_berth(DispatchTable table) const {
    std::vector<Placement> placements(config_.programs.size(), {.absent = true});
    for (TaskIndex task = 0; task < berths_.size(); ++task) {
        placements[berths_[task]] = table.tasks[task];
    }
    table.tasks = std::move(placements);
    return table;
}

Counters TaskIdMap::by_task(Counters counters) const {
    const Totals earlier = earlier_totals(counters);
    std::vector<TaskCounters> tasks;
    for (const TaskIndex berth : berths_) {
        tasks.push_back(counters.tasks[berth]);
        if (const auto found = earlier.find(name(berth)); found != earlier.end()) {
            tasks.back() += found->second;
        }
    }
    counters.tasks = std::move(tasks);
    return counters;
}

std::vector<TaskTotals> TaskIdMap::departed(const Counters& counters) const {
    Totals earlier = earlier_totals(counters);
    for (const TaskIndex berth : berths_) {
        earlier.erase(name(berth));
    }
    std::vector<TaskTotals> tasks;
    for (const auto& [task, done] : earlier) {
        tasks.push_back({task, done.jobs, done.times});
    }
    return tasks;
}

const std::string& TaskIdMap::name(TaskIndex berth) const {
    return config_.system.tasks[berth].name;
}

// All else about a task reaches the dispatcher through the timetable.
bool TaskIdMap::suits(TaskIndex berth, const Task& task, const Program& program) const {
    const Task& present = config_.system.tasks[berth];
    return present.period == task.period && present.deadline == task.deadline &&
           config_.programs[berth] == program;
}

TaskIndex TaskIdMap::take_vacant() {
    if (vacant_.empty()) {
        config_.system.tasks.emplace_back();
        config_.programs.emplace_back();
        return config_.programs.size() - 1;
    }
    const TaskIndex berth = vacant_.back();
    vacant_.pop_back();
    return berth;
}

TaskIdMap::Totals TaskIdMap::earlier_totals(const Counters& counters) const {
    Totals totals = vacated_;
    for (const TaskIndex berth : leaving_) {
        totals[name(berth)] += counters.tasks[berth];
    }
    return totals;
}

}  // namespace haof::inline control
