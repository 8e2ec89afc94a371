// Connects the control loop to the dispatcher on virtual cores. The exact simulation and the
// scenario tests run their tasks through it.
#pragma once

#include "control/control_loop.hpp"
#include "simulation/virtual_cores.hpp"

namespace haof::inline simulation {

/// The runtime starts at Instant{} with the loop's first table. `model` plays the tasks, and hears
/// of every job and table after the loop has.
class VirtualRuntime final : public TaskRuntime, private TaskModel {
public:
    VirtualRuntime(ControlLoop& loop, TaskModel& model);

    VirtualCores& cores() { return cores_; }

    DispatchStatus poll(std::span<const TaskId> leaving) override;
    void propose(const DispatchTable& table, Urgency urgency) override {
        cores_.dispatcher().propose(table, urgency);
    }
    void grow(const Config& by_id, std::vector<AddedTask> added) override {
        cores_.grow(by_id.system, added);
    }

private:
    SimulatedRun simulate_run(const Job& job, std::size_t run) override {
        return model_.simulate_run(job, run);
    }
    void job_ended(const Job& job, Instant now) override;
    void table_adopted(std::uint64_t serial, Instant now) override;
    void ran(RunKey run, CoreIndex core, StepIndex step, Instant from, Instant to) override {
        model_.ran(run, core, step, from, to);
    }

    ControlLoop& loop_;
    TaskModel& model_;
    VirtualCores cores_;
};

}  // namespace haof::simulation
