// The planning half of the control loop. It decides when the policy is asked for a new plan, and
// whether that plan is worth a change.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "control/planning/admitted_plan.hpp"
#include "control/planning/plan_change.hpp"
#include "schedule/dispatcher.hpp"

namespace haof::inline control {

/// A new plan, as the dispatcher is to be given it.
struct PlanUpdate {
    std::uint64_t serial = 0;
    ActiveSet active;
    Plan plan;  ///< for the active part of the system
    Urgency urgency = Urgency::when_safe;
};

/// A new plan, with the records that go to the history once the dispatcher has adopted it.
struct PendingPlan {
    PlanUpdate update;
    PlanRecord record;
    std::vector<Event> decisions;
};

/// Holds the running plan, and replaces it only for a broken constraint or a real gain.
class Planner {
public:
    explicit Planner(PolicyOptions options);

    /// Makes the first plan, on the `cores` that are in service. Tasks that do not fit on them are
    /// shed.
    PendingPlan start(const System& system, const std::vector<CoreIndex>& cores);

    /// Makes the first plan after a reload, in place of start(). `earlier` planned for `before`,
    /// and the tasks that stay keep their places if the policy can replan.
    PendingPlan replan_after_reload(const Planner& earlier, const System& before,
                                    const System& system, const std::vector<CoreIndex>& cores);

    /// Returns a new plan if cores came or went, or if a limit now rules out the running one. It is
    /// called after every reading. The `tested` core comes and goes for a crossover test: it is
    /// left without losing a job, and gets back the very tasks that it had.
    std::optional<PendingPlan> keep_valid(const System& system, const std::vector<CoreIndex>& cores,
                                          std::optional<CoreIndex> tested = std::nullopt);

    /// Returns a plan that is cooler, sheds fewer tasks or lives longer, if there is one. It is
    /// called once in each epoch.
    std::optional<PendingPlan> improve(const System& system);

    /// Returns whether the soft-error rate is so far from the plan's that improve() should not wait
    /// for the epoch.
    [[nodiscard]] bool rate_has_jumped(const System& system) const;

    /// Prepares a fallback plan for the loss of each core, if the policy's search would otherwise
    /// keep that core's tasks waiting. It is called when nothing is urgent, and costs nothing once
    /// they are ready.
    void prepare_for_losses(const System& system);

    [[nodiscard]] MttfEstimate estimate(const System& system) const;

private:
    struct Candidate {
        ActiveSet active;
        Proposal proposal;
        MttfEstimate estimate;
    };

    static Candidate scored(const System& system, AdmittedPlan admitted);
    [[nodiscard]] Candidate replanned(const System& system,
                                      const std::vector<CoreIndex>& cores) const;
    [[nodiscard]] const AdmittedPlan* fallback(const System& system,
                                               const std::vector<CoreIndex>& cores) const;
    [[nodiscard]] bool worth_it(const System& system, const Candidate& candidate,
                                Seconds to_beat) const;
    [[nodiscard]] bool has_cause_to_reconsider(const System& system,
                                               const MttfEstimate& running) const;
    [[nodiscard]] bool only_toggles(CoreIndex core, const std::vector<CoreIndex>& cores) const;
    PendingPlan toggle(const System& system, const std::vector<CoreIndex>& cores, CoreIndex tested);
    std::optional<PendingPlan> search(const System& system, const MttfEstimate& running);
    std::optional<PendingPlan> reconsider(const System& system, const MttfEstimate& running,
                                          Seconds to_beat);
    PendingPlan replace(const System& system, Candidate candidate, const std::string& reason);
    PendingPlan adopt(const System& system, Candidate candidate, const std::string& reason);

    const Policy& policy_;
    PolicyOptions options_;

    ActiveSet active_;
    Plan plan_;  ///< for the active part of the system
    std::uint64_t serial_ = 0;

    /// The running plan's estimate when a search last found nothing better.
    std::optional<MttfEstimate> searched_;

    /// The system and the MTTF as they were when the whole plan was last reconsidered.
    System planned_for_;
    Seconds planned_mttf_{};

    std::vector<AdmittedPlan> fallbacks_;
    System fallbacks_made_for_;
    /// Whether a fallback plan is running. It had only a short search, and perhaps long ago.
    bool on_fallback_ = false;

    /// The plan that ran before the core under a crossover test last came or went.
    std::optional<AdmittedPlan> before_toggle_;
};

}  // namespace haof::control
