#include "simulation/outcome_probabilities.hpp"

#include <algorithm>

#include "model/soft_errors.hpp"
#include "schedule/voter.hpp"

namespace haof::inline simulation {
namespace {

using Results = boost::container::static_vector<RunResult, max_runs>;

struct Enumeration {
    const System& system;
    const Task& task;
    const Placement& placement;
    OutcomeProbabilities odds;

    void follow(const Results& so_far, double chance) {
        const std::span results{so_far.data(), so_far.size()};
        const std::optional<std::size_t> accepted = majority(results);
        const bool alone =
            accepted && compares_results(placement.mode) && !confirmed(results, *accepted);
        const bool settled = accepted && !alone;
        if (so_far.size() < (settled ? placement.slots.size() : run_count(placement.mode))) {
            branch(so_far, chance);
        } else if (!accepted || (alone && placement.require_agreement)) {
            odds.detected += chance;
        } else if (!is_right(so_far[*accepted])) {
            odds.undetected += chance;
        } else if (!std::ranges::all_of(so_far, is_right)) {
            odds.recovered += chance;
            odds.recovered_alone += alone ? chance : 0;
        }
    }

    void branch(Results results, double chance) {
        const std::size_t run = results.size();
        const RunSlot& slot = placement.slots[run < placement.slots.size() ? run : 0];
        const double q = run_fault_probability(system, task, {slot.core, slot.step});
        results.push_back(right_run);
        follow(results, chance * (1 - q));
        results.back() = loud_run;
        follow(results, chance * q * task.coverage);
        results.back() = wrong_run(run);
        follow(results, chance * q * (1 - task.coverage));
    }

    static bool is_right(const RunResult& run) {
        return run.fault == Fault::none && run.digest == right_run.digest;
    }
};

}  // namespace

OutcomeProbabilities outcome_probabilities(const System& system, const Task& task,
                                           const Placement& placement) {
    Enumeration enumeration{system, task, placement};
    if (!placement.slots.empty()) {
        enumeration.follow({}, 1);
    }
    return enumeration.odds;
}

}  // namespace haof::simulation
