// Lets a policy improve a plan one edit at a time, while the limits are checked and the reasons are
// recorded for it. HAOF and most baselines are written against this class.
#pragma once

#include <functional>

#include "policy/change.hpp"

namespace haof {

/// Holds the plan that a policy is working on. It only accepts edits that keep every deadline and
/// the temperature limit, or that do not heat a plan which is over it already. It records each as a
/// Decision.
class Draft {
public:
    using Scorer = Outlook (*)(const System&, const Plan&);
    /// Completes the sentence "... because". It is called before the edit is applied, and only if
    /// the edit is accepted.
    using Why = std::function<std::string()>;
    using Better = std::function<bool(const Outlook& one, const Outlook& other)>;

    /// Saves a state that rewind() can return to.
    struct Mark {
        Plan plan;
        Outlook outlook;
        std::size_t decisions = 0;
    };

    /// `plan` must break no rule, and `system` must outlive the builder.
    Draft(const System& system, Plan plan, Scorer score = evaluate);

    [[nodiscard]] const System& system() const { return *system_; }
    [[nodiscard]] const Plan& plan() const { return now_.plan; }
    [[nodiscard]] const Outlook& outlook() const { return now_.outlook; }
    [[nodiscard]] const CoreOutlook& core(CoreIndex index) const { return outlook().cores[index]; }

    /// Applies the edit if it is acceptable, and returns whether it was. With `only_if`, the result
    /// must also be better by that measure.
    bool take(std::optional<Change> change, const Why& why, const Better& only_if = {});

    [[nodiscard]] const Mark& mark() const { return now_; }
    void rewind(Mark mark);

    [[nodiscard]] Proposal proposal() && { return {std::move(now_.plan), std::move(decisions_)}; }

private:
    [[nodiscard]] bool meets_deadlines(const Plan& changed) const;
    [[nodiscard]] Decision decision(const Change& change, const Outlook& after,
                                    const Why& why) const;

    const System* system_;
    Scorer score_;
    Mark now_;
    std::vector<Decision> decisions_;
};

/// Remembers the best state of a builder during a search that also accepts worse plans.
class BestSeen {
public:
    BestSeen(Draft& draft, Draft::Better better)
        : draft_(draft), better_(std::move(better)), best_(draft.mark()) {}

    /// Saves the builder's state if it is better than any saved before, and returns whether it was.
    bool look();

    /// Takes the builder back to the best state, and forgets the decisions made since.
    void restore() { draft_.rewind(best_); }

private:
    Draft& draft_;
    Draft::Better better_;
    Draft::Mark best_;
};

}  // namespace haof
