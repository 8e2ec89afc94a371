#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "control/records.hpp"
#include "schedule/dispatcher.hpp"

namespace haof::inline control {

/// The dispatcher knows a task by its berth: an index that stays when the configuration changes
/// around it. A task whose period, deadline or program changes gets a new berth, and its last job
/// finishes in the old one. The controller counts tasks as the configuration does, and this
/// translates between the two.
class TaskIdMap {
public:
    explicit TaskIdMap(const Config& first);

    /// With a task and a program for each berth, vacant ones too.
    [[nodiscard]] const Config& config() const { return config_; }

    /// Gives the berths that are newly taken.
    std::vector<AddedTask> change_to(const Config& next);

    /// Those whose tasks are no longer configured, but may still have a job in flight.
    [[nodiscard]] const std::vector<TaskIndex>& leaving() const { return leaving_; }
    /// Frees one of them, and keeps what was done there under the task's name.
    void vacate(TaskIndex berth, const TaskCounters& done);

    [[nodiscard]] DispatchTable by_berth(DispatchTable table) const;
    /// Each configured task's totals, over all the berths that it has had.
    [[nodiscard]] Counters by_task(Counters counters) const;
    /// The same for the tasks that are no longer configured.
    [[nodiscard]] std::vector<TaskTotals> departed(const Counters& counters) const;

private:
    using Totals = std::map<std::string, TaskCounters>;

    [[nodiscard]] const std::string& name(TaskIndex berth) const;
    [[nodiscard]] bool suits(TaskIndex berth, const Task& task, const Program& program) const;
    TaskIndex take_vacant();
    [[nodiscard]] Totals earlier_totals(const Counters& counters) const;

    Config config_;
    std::vector<TaskIndex> berths_;   ///< by the configuration's TaskIndex
    std::vector<TaskIndex> leaving_;  ///< oldest first
    std::vector<TaskIndex> vacant_;
    Totals vacated_;
};

}  // namespace haof::inline control
