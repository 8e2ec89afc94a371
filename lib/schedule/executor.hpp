#pragma once

#include "schedule/job.hpp"

namespace haof {

/// What the dispatcher acts through: real processes, or a simulation. No call may wait, or call
/// the dispatcher back.
class Executor {
public:
    virtual ~Executor() = default;

    virtual void job_released(const Job& job) = 0;

    /// The run must preempt every run of a lower level on the core.
    virtual void start(RunKey id, CoreIndex core, int level) = 0;

    /// In place of start(), for a copy of a job that is yet to be released on an idle core: it is
    /// to start by itself at the release, and not before. False leaves it to start().
    virtual bool arm(const Job& /*job*/, std::size_t /*run*/, CoreIndex /*core*/, int /*level*/) {
        return false;
    }

    /// Takes an armed run back, so that it never starts. False if it has started.
    virtual bool disarm(RunKey /*id*/) { return true; }

    /// Ends a started run at once. What it reports afterwards is ignored.
    virtual void stop(RunKey id) = 0;

    /// Whether a run whose time is up has so far computed or slept for less than `allowed`, as one
    /// has that was kept from its core.
    virtual bool held_up(RunKey id, const Run& run, Nanos allowed) = 0;

    /// `domain` is as in frequency_domains(). It comes before the start that needs it.
    virtual void set_step(CoreIndex domain, StepIndex step) = 0;

    virtual void job_ended(const Job& job) = 0;

    /// Jobs released from now on follow the timetable with this serial.
    virtual void timetable_adopted(std::uint64_t serial) = 0;
};

}  // namespace haof
