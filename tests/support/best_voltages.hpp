// Finds the best choice of voltages by exhaustive search. Tests and benchmarks check the policy ce
// against it.
#pragma once

#include <algorithm>

#include "policy/common/initial_plan.hpp"
#include "schedule/feasibility.hpp"

namespace haof::test {

/// Finds the longest MTTF of the initial plan's placement within max_temperature, over every choice
/// of one step for each frequency domain. It scores them all with the plain model. The result is 0
/// if no choice is acceptable.
class BestVoltages {
public:
    BestVoltages(const System& system, InitialAssignment initial)
        : system_(system), plan_(initial_builder(system, initial).plan()) {
        try_from(0);
    }

    [[nodiscard]] Seconds mttf() const { return best_; }

private:
    void try_from(CoreIndex core) {
        if (core == system_.cores.size()) {
            const MttfEstimate estimate = evaluate(system_, plan_);
            if (estimate.hottest() <= system_.max_temperature) {
                best_ = std::max(best_, estimate.mttf);
            }
            return;
        }
        const std::vector<CoreIndex> domain = frequency_domain(system_, core);
        const std::vector<CopyGroup> groups = groups_in_domain(system_, plan_, core);
        if (domain.front() != core || groups.empty()) {
            try_from(core + 1);
            return;
        }
        const auto [lowest, highest] = usable_steps(system_, core);
        for (StepIndex step = lowest; step <= highest; ++step) {
            for (const CopyGroup group : groups) {
                put(plan_, group, {place_of(plan_, group).core, step});
            }
            if (std::ranges::all_of(
                    domain, [&](CoreIndex each) { return core_feasible(system_, plan_, each); })) {
                try_from(core + 1);
            }
        }
    }

    const System& system_;
    Plan plan_;
    Seconds best_{};
};

}  // namespace haof::test
