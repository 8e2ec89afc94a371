// Builds small systems, tasks and plans for tests, and provides their random numbers.
#pragma once

#include <random>
#include <string>

#include "model/system.hpp"

namespace haof::test {

using namespace std::chrono_literals;

/// Makes `cores` worker cores, numbered from 0, in one cluster with steps of 500, 750 and 1000 MHz.
System small_system(int cores, bool shared_frequency = false);

/// Adds a repeatable task with the same worst case on every cluster and its deadline at its period.
Task& add_task(System& system, std::string name, Nanos wcet, Nanos period);

/// Puts every task in mode `single` at the top step, on core (task index mod cores).
Plan spread_at_top_step(const System& system);

/// Draws seeded random numbers for property tests.
class TestRng {
public:
    explicit TestRng(std::uint64_t seed) : engine_(seed) {}

    /// Both ends are included.
    int between(int low, int high) { return std::uniform_int_distribution{low, high}(engine_); }
    double real(double low, double high) {
        return std::uniform_real_distribution{low, high}(engine_);
    }
    bool chance(double probability) { return real(0, 1) < probability; }
    std::size_t index(std::size_t size) { return between(0, static_cast<int>(size) - 1); }

private:
    std::mt19937_64 engine_;
};

}  // namespace haof::test
