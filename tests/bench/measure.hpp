// Times the benchmarks' code, and compares what they measure with their targets.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace haof::bench {

/// Returns the CPU time of one call of each job. That is the least of `rounds`, since each does the
/// same work every time. The jobs take turns, so that a busy spell of the machine slows them alike.
std::vector<Seconds> cpu_times(const std::vector<std::function<void()>>& jobs, int rounds);

/// Prints each target beside what was measured, and remembers a miss for the exit status.
class Targets {
public:
    void at_most(std::string_view what, double measured, double limit);
    void at_least(std::string_view what, double measured, double limit);

    [[nodiscard]] bool all_met() const { return all_met_; }

private:
    void report(std::string_view what, double measured, std::string_view bound, double limit,
                bool met);

    bool all_met_ = true;
};

}  // namespace haof::bench
