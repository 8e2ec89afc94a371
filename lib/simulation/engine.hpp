// What stands in for the dispatch thread and the tasks in a simulation. There are two engines: the
// exact one dispatches every job, and the averaged one passes years in a few steps.
#pragma once

#include <stdexcept>

#include "control/control_loop.hpp"

namespace haof::inline simulation {

/// Unlike the daemon's counters, an engine's count a job whose accepted result was wrong as failed.
/// A simulation is never reloaded, so each task's id is its position in the system.
class Engine : public TaskRuntime {
public:
    virtual void lose(CoreIndex core) = 0;
    /// Tells the engine that the soft-error model of the system that it was made with has changed.
    virtual void rate_changed() = 0;
    virtual void run_until(Instant time) = 0;
    /// Lets the jobs in flight finish.
    virtual void run_out() = 0;
    /// Returns the mean number of failed jobs over all seeds, under the plans that were followed.
    [[nodiscard]] virtual double expected_failures(Instant until) const = 0;

    void grow(const Config& /*by_id*/, std::vector<AddedTask> /*added*/) final {
        throw std::logic_error{"a simulation cannot be reloaded"};
    }
};

}  // namespace haof::simulation
