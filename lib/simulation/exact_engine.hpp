// The simulation engine that puts every job through the daemon's own dispatcher.
#pragma once

#include <functional>

#include "math/rng.hpp"
#include "simulation/engine.hpp"
#include "simulation/expected_failures.hpp"
#include "simulation/virtual_runtime.hpp"

namespace haof::inline simulation {

/// A run had a core, at one step, without a break.
struct ExecutionSlice {
    RunKey run;
    CoreIndex core = 0;
    StepIndex step = 0;
    Instant from;
    Instant to;
};

using SliceSink = std::function<void(const ExecutionSlice&)>;

/// Each run takes its declared time, and a draw decides whether it is faulty.
class ExactEngine final : public Engine, private TaskModel {
public:
    /// Jobs are released from Instant{} until `end`. `sink` may be empty.
    ExactEngine(const System& system, ControlLoop& loop, Instant end, std::uint64_t seed,
                SliceSink sink);

    DispatchStatus poll(std::span<const TaskId> leaving) override;
    void propose(const DispatchTable& table, Urgency urgency) override;
    void lose(CoreIndex core) override { runtime_.cores().set_lost(core, true); }
    void rate_changed() override;
    void run_until(Instant time) override { runtime_.cores().run_until(time); }
    void run_out() override { runtime_.cores().run_out(); }
    [[nodiscard]] double expected_failures(Instant until) const override {
        return odds_.expected_failures(until);
    }

private:
    /// Caches the probability that a run is faulty, for as long as its slot and the rate stay the
    /// same.
    struct Risk {
        RunSlot slot;
        double q = 0;
    };
    struct TaskState {
        std::array<Risk, max_runs> risks;
        JobCounts misjudged;  ///< the ok and recovered jobs whose result was wrong
    };

    SimulatedRun simulate_run(const Job& job, std::size_t run) override;
    void job_ended(const Job& job, Instant now) override;
    void table_adopted(std::uint64_t serial, Instant now) override;
    void ran(RunKey run, CoreIndex core, StepIndex step, Instant from, Instant to) override;

    const System& system_;
    SliceSink sink_;
    Rng random_;
    ByTaskId<TaskState> tasks_;
    ExpectedFailures odds_;
    std::optional<DispatchTable> proposed_;
    VirtualRuntime runtime_;
};

}  // namespace haof::simulation
