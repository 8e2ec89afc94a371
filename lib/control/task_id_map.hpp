// Translates between the configuration's tasks and the dispatcher's. The controller counts tasks as
// the configuration does, by TaskIndex, and the dispatcher by a TaskId that outlasts reloads.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "control/planning/active_set.hpp"
#include "control/records.hpp"
#include "schedule/dispatcher.hpp"

namespace haof::inline control {

/// A task whose period, deadline or program changes gets a new id, and its last job finishes under
/// the old one. An id is used again once its task has left.
class TaskIdMap {
public:
    explicit TaskIdMap(const Config& first);

    /// Returns a configuration with a task and a program at the position of every id, free ones
    /// too.
    [[nodiscard]] const Config& config() const { return config_; }
    /// Returns the system as the latest configuration has it, with its tasks by TaskIndex.
    [[nodiscard]] const System& configured() const { return configured_; }
    [[nodiscard]] const std::string& name(TaskId id) const;

    /// Gives ids to the tasks of `next`, and returns those that got a new one.
    std::vector<AddedTask> change_to(const Config& next);

    /// Returns the ids whose tasks are no longer configured, but may still have a job in flight.
    [[nodiscard]] const std::vector<TaskId>& leaving() const { return leaving_; }
    /// Frees one of those ids, and keeps its counters under the task's name.
    void release(TaskId id, const TaskCounters& done);

    /// Returns the table for `plan`, which is for the `active` part of the configured system.
    [[nodiscard]] DispatchTable dispatch_table(const System& whole, const ActiveSet& active,
                                               const Plan& plan) const;
    /// Returns each configured task's counters, summed over all the ids that it has had.
    [[nodiscard]] Counters by_task(const DispatchCounters& counters) const;
    /// Returns the same sums for the tasks that are no longer configured.
    [[nodiscard]] std::vector<TaskTotals> removed_tasks(const DispatchCounters& counters) const;

private:
    using Totals = std::map<std::string, TaskCounters>;

    [[nodiscard]] bool can_keep(TaskId id, const Task& task, const Program& program) const;
    TaskId allocate();
    [[nodiscard]] Totals earlier_totals(const DispatchCounters& counters) const;

    Config config_;
    System configured_;
    std::vector<TaskId> ids_;      ///< by the configuration's TaskIndex
    std::vector<TaskId> leaving_;  ///< oldest first
    std::vector<TaskId> free_;
    Totals released_;
};

}  // namespace haof::control
