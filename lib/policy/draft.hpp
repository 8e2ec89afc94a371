#pragma once

#include <functional>

#include "policy/change.hpp"

namespace haof {

/// A plan that a policy is working on. It only takes changes that keep every deadline and the
/// temperature limit, and it records each as a Decision.
class Draft {
public:
    using Scorer = Outlook (*)(const System&, const Plan&);
    /// Ends the sentence "... because". Called before the change, and only if that is taken.
    using Why = std::function<std::string()>;
    using Better = std::function<bool(const Outlook& one, const Outlook& other)>;

    /// A point to come back to.
    struct Mark {
        Plan plan;
        Outlook outlook;
        std::size_t decisions = 0;
    };

    /// `plan` breaks no rule, and `system` outlives the draft.
    Draft(const System& system, Plan plan, Scorer score = evaluate);

    [[nodiscard]] const System& system() const { return *system_; }
    [[nodiscard]] const Plan& plan() const { return now_.plan; }
    [[nodiscard]] const Outlook& outlook() const { return now_.outlook; }
    [[nodiscard]] const CoreOutlook& core(CoreIndex index) const { return outlook().cores[index]; }

    /// Whether the change was taken. With `only_if`, it must also be better by that measure.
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

/// The best point of a walk that may also go downhill.
class BestSeen {
public:
    BestSeen(Draft& draft, Draft::Better better)
        : draft_(draft), better_(std::move(better)), best_(draft.mark()) {}

    /// Whether the draft is now better than at any earlier look.
    bool look();

    /// Takes the draft back there, and forgets the decisions made since.
    void restore() { draft_.rewind(best_); }

private:
    Draft& draft_;
    Draft::Better better_;
    Draft::Mark best_;
};

}  // namespace haof
