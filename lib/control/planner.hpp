#pragma once

#include <optional>
#include <string>
#include <vector>

#include "control/deployment.hpp"
#include "control/plan_change.hpp"
#include "schedule/dispatcher.hpp"

namespace haof {

/// A new plan: what the dispatcher needs now, and what the history needs once it has taken it.
struct Revision {
    Timetable timetable;
    Urgency urgency = Urgency::when_safe;
    PlanRecord record;
    std::vector<Event> decisions;
};

/// Holds the running plan, and replaces it only for a broken constraint or a real gain.
class Planner {
public:
    explicit Planner(PolicyOptions options);

    /// `cores` are those in service. Tasks that do not fit on them are shed.
    Revision start(const System& system, const std::vector<CoreIndex>& cores);

    /// Instead of start(), after a reload. `earlier` planned for `before`, and the tasks that
    /// stay keep their places where the policy can see to that.
    Revision succeed(const Planner& earlier, const System& before, const System& system,
                     const std::vector<CoreIndex>& cores);

    /// After any reading: a new plan if cores came or went, or a limit now rules this one out.
    /// The `tested` core comes and goes for a crossover test. It is left without losing a job, and
    /// gets back the very tasks that it had.
    std::optional<Revision> keep_valid(const System& system, const std::vector<CoreIndex>& cores,
                                       std::optional<CoreIndex> tested = std::nullopt);

    /// Each epoch: a cooler plan, a fuller one or a longer-lived one, if there is such.
    std::optional<Revision> improve(const System& system);

    /// Whether the soft-error rate is so far from the plan's that improve() should not wait.
    [[nodiscard]] bool rate_has_jumped(const System& system) const;

    /// When nothing is urgent: has a plan ready for the loss of each core, under a policy whose
    /// search would otherwise keep that core's tasks waiting. It costs nothing if they are ready.
    void prepare_for_losses(const System& system);

    [[nodiscard]] Outlook outlook(const System& system) const;

private:
    struct Candidate {
        Roster roster;
        Proposal proposal;
        Outlook outlook;
    };

    static Candidate scored(const System& system, Deployment deployment);
    [[nodiscard]] Candidate replanned(const System& system,
                                      const std::vector<CoreIndex>& cores) const;
    [[nodiscard]] const Deployment* standby(const System& system,
                                            const std::vector<CoreIndex>& cores) const;
    [[nodiscard]] bool worth_it(const System& system, const Candidate& candidate,
                                Seconds to_beat) const;
    [[nodiscard]] bool has_cause_to_reconsider(const System& system, const Outlook& running) const;
    [[nodiscard]] bool only_toggles(CoreIndex core, const std::vector<CoreIndex>& cores) const;
    Revision toggle(const System& system, const std::vector<CoreIndex>& cores, CoreIndex tested);
    std::optional<Revision> search(const System& system, const Outlook& running);
    std::optional<Revision> reconsider(const System& system, const Outlook& running,
                                       Seconds to_beat);
    Revision replace(const System& system, Candidate candidate, const std::string& reason);
    Revision adopt(const System& system, Candidate candidate, const std::string& reason);

    const Policy& policy_;
    PolicyOptions options_;

    Roster roster_;
    Plan plan_;  ///< for the roster's part of the system
    std::uint64_t serial_ = 0;

    /// The running plan's outlook when a search last found nothing better.
    std::optional<Outlook> searched_;

    /// What held when the whole plan was last reconsidered.
    System planned_for_;
    Seconds planned_mttf_{};

    std::vector<Deployment> standbys_;
    System standbys_made_for_;
    /// A standby had only a short search, and perhaps long ago.
    bool on_standby_ = false;

    /// What ran before the core under a crossover test last came or went.
    std::optional<Deployment> before_toggle_;
};

}  // namespace haof
