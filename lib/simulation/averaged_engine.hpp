#pragma once

#include <random>

#include "simulation/engine.hpp"
#include "simulation/expected_failures.hpp"

namespace haof::inline simulation {

/// Passes any stretch of time in one step. Load is spread evenly over it, jobs are counted and
/// not dispatched, and the number of each fate is drawn. It takes every deadline as met.
class AveragedEngine final : public Engine {
public:
    AveragedEngine(const System& system, const DispatchTable& first, std::uint64_t seed,
                   Controller& controller);

    void follow(const PlanUpdate& update) override;
    void lose(CoreIndex /*core*/) override {}
    void rate_changed() override { odds_.refresh(counters_.at); }
    void run_until(Instant time) override;
    void run_out() override {}
    const Counters& counters() override { return counters_; }
    [[nodiscard]] double expected_failures(Instant until) const override {
        return odds_.expected_failures(until);
    }

private:
    void set_idle_steps(const DispatchTable& table);
    void count_jobs(TaskIndex task, std::uint64_t jobs);
    std::uint64_t draw(std::uint64_t trials, double probability);

    const System& system_;
    Controller& controller_;
    std::mt19937_64 random_;
    Counters counters_;
    ExpectedFailures odds_;
};

}  // namespace haof::inline simulation
