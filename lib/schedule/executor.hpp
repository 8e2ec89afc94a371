// The interface through which the dispatcher starts and stops runs. The daemon implements it with
// real processes, and the simulator with virtual cores.
#pragma once

#include "schedule/job.hpp"

namespace haof::inline schedule {

/// No method may block or call the dispatcher back.
class Executor {
public:
    virtual ~Executor() = default;

    virtual void job_released(const Job& job) = 0;

    /// Starts a run, which must preempt every run of a lower preemption level on the core.
    virtual void start(RunKey id, CoreIndex core, int level) = 0;

    /// Prepares a run of a job that is yet to be released on an idle core. The run must then start
    /// by itself at the release, and not before. If this returns false, the dispatcher calls
    /// start() as usual.
    virtual bool arm(const Job& /*job*/, std::size_t /*run*/, CoreIndex /*core*/, int /*level*/) {
        return false;
    }

    /// Cancels an armed run, so that it never starts. Returns false if it has started already.
    virtual bool disarm(RunKey /*id*/) { return true; }

    /// Ends a started run at once. What it reports afterwards is ignored.
    virtual void stop(RunKey id) = 0;

    /// Returns whether a run whose budget is used up has so far computed or slept for less than
    /// `allowed`, for example because interrupts kept it from its core.
    virtual bool was_starved(RunKey id, const Run& run, Nanos allowed) = 0;

    /// Sets the frequency of a domain, which is numbered as in frequency_domains(). The dispatcher
    /// calls it before it starts the run that needs the frequency.
    virtual void set_step(CoreIndex domain, StepIndex step) = 0;

    virtual void job_ended(const Job& job) = 0;

    /// Reports that jobs released from now on follow the dispatch table with this serial.
    virtual void table_adopted(std::uint64_t serial) = 0;
};

}  // namespace haof::schedule
