// The interface through which the control loop reaches whatever runs the tasks: worker processes in
// the daemon, and virtual cores or averages in a simulation.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "config/config.hpp"
#include "schedule/dispatcher.hpp"

namespace haof::inline control {

struct DispatchStatus {
    DispatchCounters counters;
    std::optional<Instant> plan_waiting_since;  ///< as Dispatcher::waiting_since() returns it
    std::vector<TaskId> left;                   ///< the leaving tasks that are now gone
};

class TaskRuntime {
public:
    virtual ~TaskRuntime() = default;

    /// Returns the present state, once the loop has been told of all jobs and tables so far. It
    /// frees whatever belongs to those of the `leaving` tasks that have finished.
    virtual DispatchStatus poll(std::span<const TaskId> leaving) = 0;

    /// Passes a new table to Dispatcher::propose().
    virtual void propose(const DispatchTable& table, Urgency urgency) = 0;

    /// Makes room for the tasks that a reload adds. `by_id` is the new TaskIdMap::config(). If it
    /// throws, nothing has changed.
    virtual void grow(const Config& by_id, std::vector<AddedTask> added) = 0;
};

}  // namespace haof::control
