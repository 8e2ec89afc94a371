#pragma once

#include <random>

#include "simulation/engine.hpp"
#include "simulation/fates.hpp"

namespace haof {

/// Passes any stretch of time in one step. Load is spread evenly over it, jobs are counted and
/// not dispatched, and the number of each fate is drawn. It takes every deadline as met.
class AveragedEngine final : public Engine {
public:
    AveragedEngine(const System& system, const Timetable& first, std::uint64_t seed,
                   Controller& controller);

    void follow(const Order& order) override;
    void lose(CoreIndex /*core*/) override {}
    void run_until(Instant time) override;
    void run_out() override {}
    const Tally& tally() override { return tally_; }
    [[nodiscard]] std::uint64_t undetected(TaskIndex task) const override {
        return undetected_[task];
    }

private:
    void adopt(const Timetable& timetable);
    void count_jobs(TaskIndex task, std::uint64_t jobs);
    std::uint64_t draw(std::uint64_t trials, double probability);

    const System& system_;
    Controller& controller_;
    std::mt19937_64 random_;
    Tally tally_;
    std::vector<Placement> placements_;
    std::vector<JobOdds> odds_;
    std::vector<std::uint64_t> undetected_;
};

}  // namespace haof
