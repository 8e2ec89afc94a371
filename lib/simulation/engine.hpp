#pragma once

#include <cstdint>

#include "control/controller.hpp"

namespace haof::inline simulation {

/// What stands in for the dispatch thread and the tasks in a simulation. It tells the controller
/// of faulty jobs and adopted timetables.
class Engine {
public:
    virtual ~Engine() = default;

    virtual void follow(const PlanUpdate& update) = 0;
    virtual void lose(CoreIndex core) = 0;
    /// The soft errors of the system that it was made with have changed.
    virtual void rate_changed() = 0;
    virtual void run_until(Instant time) = 0;
    /// Lets the jobs in flight finish.
    virtual void run_out() = 0;

    /// Unlike the daemon's, it counts a job whose accepted result was wrong as failed.
    virtual const Counters& counters() = 0;
    /// The mean number of failed jobs over all seeds, under the plans that were followed.
    [[nodiscard]] virtual double expected_failures(Instant until) const = 0;
};

}  // namespace haof::inline simulation
