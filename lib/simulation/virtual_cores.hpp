// Runs the daemon's dispatcher under a virtual clock, with simulated cores in place of processes.
// The exact simulation and the scenario tests are built on it.
#pragma once

#include <vector>

#include "schedule/dispatcher.hpp"

namespace haof::inline simulation {

/// How one simulated run turns out.
struct SimulatedRun {
    Nanos time{};  ///< the time that it takes at its planned step
    Fault fault = Fault::none;
    Digest digest{};
};

/// Stands in for the tasks' programs, and observes the schedule.
class TaskModel {
public:
    virtual ~TaskModel() = default;

    virtual SimulatedRun simulate_run(const Job& job, std::size_t run) = 0;
    virtual void job_ended(const Job& job, Instant now) = 0;
    virtual void table_adopted(std::uint64_t serial, Instant now) = 0;
    /// Reports that a run had the core, at that step, without a break.
    virtual void ran(RunKey /*run*/, CoreIndex /*core*/, StepIndex /*step*/, Instant /*from*/,
                     Instant /*to*/) {}
};

/// Like the kernel, this class knows nothing of deadlines: it gives each core to the started run of
/// the highest preemption level, at the speed that the core was set to.
class VirtualCores final : private Executor {
public:
    VirtualCores(const System& system, const DispatchTable& table, Instant start,
                 TaskModel& task_model);

    void run_until(Instant end);
    /// Runs until releases have stopped and every job has ended.
    void run_out();

    Dispatcher& dispatcher() { return dispatcher_; }
    [[nodiscard]] Instant now() const { return now_; }

    /// Calls Dispatcher::grow() for the tasks of `system`.
    void grow(const System& system, std::span<const AddedTask> added_tasks);

    /// Marks a core as lost or as back. Runs cannot start on a lost core.
    void set_lost(CoreIndex core, bool lost);

private:
    struct Process {
        RunKey key;
        int level = 0;
        StepIndex step = 0;  ///< the step that it was planned at
        Nanos left{};        ///< the time that it still needs at that step
        RunResult result;
    };
    struct VirtualCore {
        std::vector<OperatingPoint> steps;  ///< a copy, since a reload replaces the system
        CoreIndex domain = 0;
        StepIndex step = 0;  ///< of the frequency domain that this core heads
        bool lost = false;
        std::vector<Process> processes;  ///< by level, the running one last
    };

    void job_released(const Job& job) override;
    void start(RunKey key, CoreIndex core, int level) override;
    void stop(RunKey key) override;
    bool was_starved(RunKey /*key*/, const Run& run, Nanos allowed) override {
        return run.held() < allowed;
    }
    void set_step(CoreIndex domain, StepIndex step) override { cores_[domain].step = step; }
    void job_ended(const Job& job) override { task_model_.job_ended(job, now_); }
    void table_adopted(std::uint64_t serial) override { task_model_.table_adopted(serial, now_); }

    [[nodiscard]] const Job& job_of(RunKey key) const;
    /// Returns how much faster than its planned step the core's running process goes.
    [[nodiscard]] double speed(const VirtualCore& core) const;
    [[nodiscard]] Nanos time_to_finish(const VirtualCore& core) const;
    [[nodiscard]] Instant next_event() const;
    void step_to(Instant time);

    TaskModel& task_model_;
    Instant now_;
    std::vector<VirtualCore> cores_;
    ByTaskId<std::vector<const Job*>> jobs_;  ///< a ring by job number
    std::vector<Process> ended_;
    Dispatcher dispatcher_;
};

}  // namespace haof::simulation
