// Lets a policy improve a plan one edit at a time, while the limits are checked and the reasons are
// recorded for it. HAOF and most baselines are written against this class.
#pragma once

#include <functional>

#include "policy/common/plan_edits.hpp"

namespace haof::inline policy {

/// Holds the plan that a policy is working on. It only accepts edits that keep every deadline and
/// the temperature limit, or that do not heat a plan which is over it already. It records each as a
/// Decision.
class PlanBuilder {
public:
    using Scorer = MttfEstimate (*)(const System&, const Plan&);
    /// Completes the sentence "... because". It is called before the edit is applied, and only if
    /// the edit is accepted.
    using Reason = std::function<std::string()>;
    using Better = std::function<bool(const MttfEstimate& one, const MttfEstimate& other)>;

    /// Saves a state that rewind() can return to.
    struct Checkpoint {
        Plan plan;
        MttfEstimate estimate;
        std::size_t decisions = 0;
    };

    /// `plan` must break no rule, and `system` must outlive the builder.
    PlanBuilder(const System& system, Plan plan, Scorer score = evaluate);

    [[nodiscard]] const System& system() const { return *system_; }
    [[nodiscard]] const Plan& plan() const { return now_.plan; }
    [[nodiscard]] const MttfEstimate& estimate() const { return now_.estimate; }
    [[nodiscard]] const CoreEstimate& core(CoreIndex index) const {
        return estimate().cores[index];
    }

    /// Applies the edit if it is acceptable, and returns whether it was. With `only_if`, the result
    /// must also be better by that measure.
    bool try_apply(std::optional<PlanEdit> edit, const Reason& why, const Better& only_if = {});

    [[nodiscard]] const Checkpoint& checkpoint() const { return now_; }
    void rewind(Checkpoint checkpoint);

    [[nodiscard]] Proposal proposal() && { return {std::move(now_.plan), std::move(decisions_)}; }

private:
    [[nodiscard]] bool meets_deadlines(const Plan& changed) const;
    [[nodiscard]] Decision decision(const PlanEdit& edit, const MttfEstimate& after,
                                    const Reason& why) const;

    const System* system_;
    Scorer score_;
    Checkpoint now_;
    std::vector<Decision> decisions_;
};

/// Remembers the best state of a builder during a search that also accepts worse plans.
class BestSeen {
public:
    BestSeen(PlanBuilder& builder, PlanBuilder::Better better)
        : builder_(builder), better_(std::move(better)), best_(builder.checkpoint()) {}

    /// Saves the builder's state if it is better than any saved before, and returns whether it was.
    bool update();

    /// Takes the builder back to the best state, and forgets the decisions made since.
    void restore() { builder_.rewind(best_); }

private:
    PlanBuilder& builder_;
    PlanBuilder::Better better_;
    PlanBuilder::Checkpoint best_;
};

}  // namespace haof::policy
