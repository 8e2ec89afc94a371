// Generates the random moves that the annealer of haof+ tries: changing one or two tasks, swapping
// tasks between cores, and changing a shared frequency.
#pragma once

#include "math/rng.hpp"
#include "policy/common/copy_groups.hpp"
#include "policy/haof_plus/incremental_evaluator.hpp"

namespace haof::inline policy {

/// Returns the modes that a planner may give the task. The paper knows only `single` and
/// `duplicate`.
std::vector<RedundancyMode> modes_for(const Task& task, bool extra_modes);

/// Makes random changes to an evaluator's plan. They keep the rules on modes and frequencies, and
/// together they lead from any plan to any other.
class Moves {
public:
    /// The evaluator and the generator must outlive this object. There must be at least one task.
    Moves(IncrementalEvaluator& evaluator, Rng& rng, bool extra_modes);

    [[nodiscard]] bool can_retune() const { return !shared_domain_cores_.empty(); }

    /// Puts one change on trial. It may turn out to change nothing.
    void try_any();

    /// Changes the step of one cluster that has one frequency, if there is such a cluster.
    void try_retune();

    /// Notes that the change on trial is being kept. A task's recent modes and steps on a cluster
    /// are far likelier to suit it there than any others, so they are tried more often.
    void remember_trial();

private:
    struct ModeAndStep {
        RedundancyMode mode = RedundancyMode::single;
        StepIndex step = 0;

        bool operator==(const ModeAndStep&) const = default;
    };
    using Recent = boost::container::static_vector<ModeAndStep, 4>;  ///< with the latest last

    Recent& recent(TaskIndex task, CoreIndex core);
    void try_one_task();
    void try_two_on_a_core();
    void try_swap();
    void try_exchange_of_cores();

    [[nodiscard]] const Assignment& assignment_of(TaskIndex task) const {
        return evaluator_.plan().tasks[task];
    }
    CopyGroup any_group();
    std::optional<CopyGroup> group_on(CoreIndex core, TaskIndex other_than);
    CoreIndex other_core(CoreIndex core);
    [[nodiscard]] Copy on_core(Copy copy, CoreIndex core) const;
    Copy nudged(Copy copy);
    Assignment in_mode(const Assignment& assignment, RedundancyMode mode);
    Assignment varied(CopyGroup group, Assignment assignment);

    IncrementalEvaluator& evaluator_;
    Rng& rng_;
    std::vector<CoreIndex> cores_;                ///< the cores that can take work
    std::vector<CoreIndex> shared_domain_cores_;  ///< one core of each cluster with one frequency
    std::vector<StepRange> steps_;                ///< by CoreIndex
    std::vector<std::vector<RedundancyMode>>
        modes_;                   ///< by TaskIndex, each as often as it is to be drawn
    std::vector<Recent> recent_;  ///< by cluster and task
};

}  // namespace haof::policy
