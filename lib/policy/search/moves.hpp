#pragma once

#include "policy/parts.hpp"
#include "policy/search/draws.hpp"
#include "policy/search/ledger.hpp"

namespace haof {

/// The modes that a planner may give the task. The paper knows only `single` and `duplicate`.
std::vector<Mode> modes_for(const Task& task, bool extra_modes);

/// Random changes to a ledger's plan. They keep the rules on modes and frequencies, and together
/// they lead from any plan to any other.
class Moves {
public:
    /// All three outlive it. There is at least one task.
    Moves(Ledger& ledger, Draws& draws, bool extra_modes);

    [[nodiscard]] bool can_retune() const { return !domain_leaders_.empty(); }

    /// Puts one change on trial. It may turn out to change nothing.
    void try_any();

    /// A step up or down for one cluster with one frequency, if there is such a cluster.
    void try_retune();

    /// Notes that the change on trial is being kept. A task's recent modes and steps on a cluster
    /// are far likelier to suit it there than any others, so they are tried more often.
    void remember_trial();

private:
    struct Setting {
        Mode mode = Mode::single;
        StepIndex step = 0;

        bool operator==(const Setting&) const = default;
    };
    using Recent = boost::container::static_vector<Setting, 4>;  ///< the latest last

    Recent& recent(TaskIndex task, CoreIndex core);
    void try_one_task();
    void try_two_on_a_core();
    void try_swap();
    void try_exchange_of_cores();

    [[nodiscard]] const Assignment& assignment_of(TaskIndex task) const {
        return ledger_.plan().tasks[task];
    }
    Part any_part();
    std::optional<Part> part_on(CoreIndex core, TaskIndex other_than);
    CoreIndex other_core(CoreIndex core);
    [[nodiscard]] Copy on_core(Copy copy, CoreIndex core) const;
    Copy nudged(Copy copy);
    Assignment in_mode(const Assignment& assignment, Mode mode);
    Assignment varied(Part part, Assignment assignment);

    Ledger& ledger_;
    Draws& draws_;
    std::vector<CoreIndex> cores_;           ///< those that can take work
    std::vector<CoreIndex> domain_leaders_;  ///< one core of each cluster with one frequency
    std::vector<StepRange> steps_;           ///< by CoreIndex
    std::vector<std::vector<Mode>> modes_;   ///< by TaskIndex, each as often as it is to be drawn
    std::vector<Recent> recent_;             ///< by cluster and task
};

}  // namespace haof
