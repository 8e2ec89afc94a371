// The simulation engine behind fast-forward, which makes years of operation take seconds.
#pragma once

#include "math/rng.hpp"
#include "simulation/engine.hpp"
#include "simulation/expected_failures.hpp"

namespace haof::inline simulation {

/// Passes any stretch of time in one step. Load is spread evenly over it, jobs are counted and
/// not dispatched, and the number of each fate is drawn. It takes every deadline as met.
class AveragedEngine final : public Engine {
public:
    AveragedEngine(const System& system, ControlLoop& loop, std::uint64_t seed);

    DispatchStatus poll(std::span<const TaskId> /*leaving*/) override { return {counters_}; }
    void propose(const DispatchTable& table, Urgency urgency) override;
    void lose(CoreIndex /*core*/) override {}
    void rate_changed() override { odds_.refresh(counters_.at); }
    void run_until(Instant time) override;
    void run_out() override {}
    [[nodiscard]] double expected_failures(Instant until) const override {
        return odds_.expected_failures(until);
    }

private:
    void set_idle_steps(const DispatchTable& table);
    void count_jobs(TaskId task, std::uint64_t jobs);
    std::uint64_t draw(std::uint64_t trials, double probability);

    const System& system_;
    Controller& controller_;
    Rng random_;
    DispatchCounters counters_;
    ExpectedFailures odds_;
};

}  // namespace haof::simulation
