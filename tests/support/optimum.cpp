#include "support/optimum.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "schedule/feasibility.hpp"

namespace haof::test {
namespace {

/// Only the first copy is special, so the others are listed in one order.
std::vector<Assignment> all_assignments(const System& system) {
    std::vector<Copy> copies;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        for (StepIndex step = 0; step < cluster_of(system, core).steps.size(); ++step) {
            copies.push_back({core, step});
        }
    }
    std::vector<Assignment> all;
    for (const Copy first : copies) {
        all.insert(all.end(), {{RedundancyMode::single, {first}},
                               {RedundancyMode::retry, {first}},
                               {RedundancyMode::vote, {first, first}}});
        for (auto second = copies.begin(); second != copies.end(); ++second) {
            all.push_back({RedundancyMode::duplicate, {first, *second}});
            for (auto third = second; third != copies.end(); ++third) {
                all.push_back({RedundancyMode::triplicate, {first, *second, *third}});
            }
        }
    }
    return all;
}

class Enumeration {
public:
    explicit Enumeration(const System& system)
        : system_(system),
          assignments_(all_assignments(system)),
          plan_{std::vector<Assignment>(system.tasks.size())} {
        complete_from(0);
    }

    std::optional<Seconds> best;

private:
    void complete_from(TaskIndex task) {
        if (task == system_.tasks.size()) {
            const MttfEstimate estimate = evaluate(system_, plan_);
            if (estimate.mttf > best && estimate.hottest() <= system_.max_temperature &&
                !broken_rule(system_, plan_)) {
                best = estimate.mttf;
            }
            return;
        }
        const auto fits = [&](Copy copy) { return core_feasible(system_, plan_, copy.core); };
        for (const Assignment& assignment : assignments_) {
            plan_.tasks[task] = assignment;
            if (std::ranges::all_of(assignment.copies, fits)) {
                complete_from(task + 1);
            }
        }
        plan_.tasks[task] = {};
    }

    const System& system_;
    std::vector<Assignment> assignments_;
    Plan plan_;
};

}  // namespace

std::optional<Seconds> optimum_by_enumeration(const System& system) {
    return Enumeration{system}.best;
}

}  // namespace haof::test
