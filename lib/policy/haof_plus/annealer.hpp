// Implements the simulated annealing of haof+. It tries random moves on a plan, and accepts some
// that make it worse, less often as it cools. A hazard here is 1 / MTTF, and an annealing
// temperature has nothing to do with the board's.
#pragma once

#include <limits>

#include "policy/common/spread.hpp"
#include "policy/haof_plus/moves.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {

/// Ranks a plan, first by its excess heat and then by its cost. Less is better.
struct Score {
    double excess_kelvin = std::numeric_limits<double>::infinity();  ///< above max_temperature
    double cost_per_s = 0;  ///< 1 / MTTF, with the penalty for leaving the running plan

    auto operator<=>(const Score&) const = default;
};

/// Holds a plan that breaks no rule. The default value holds no plan, and scores worse than any.
struct SearchResult {
    Plan plan;
    Score score;

    [[nodiscard]] bool exists() const { return std::isfinite(score.excess_kelvin); }
};

/// Sets up one annealing. A temperature is the share of one core's MTTF that a move may easily
/// lose.
struct Annealing {
    std::size_t work = 0;  ///< the budget, in tasks and cores visited
    double first_temperature = 0;
    double last_temperature = 0;
    /// Changing a shared frequency seldom pays until many tasks have followed it. If this is set,
    /// shared frequencies are changed at random at the start, and held for the first half.
    bool perturb = false;
};

/// Searches over placement, frequency and mode together.
class Annealer {
public:
    /// `system` must have a task, and must outlive the annealer. Where `running` has copies of a
    /// task, any change to them must pay for itself. No plan that it returns has a forced mode on
    /// fewer cores than `start` has.
    Annealer(const System& system, const PolicyOptions& options, const Plan& start,
             Plan running = {});
    Annealer(const Annealer&) = delete;
    Annealer& operator=(const Annealer&) = delete;

    /// Scores the plan with the full model, not with the evaluator's running sums. The result holds
    /// no plan if it breaks a rule.
    [[nodiscard]] SearchResult score_plan(Plan plan) const;

    /// Returns the best plan met on a walk from `start`, which may itself overload a core.
    SearchResult anneal(const Plan& start, const Annealing& run);

    /// The weakest core decides the MTTF and leaves the others free. This lengthens their lives
    /// as far as that costs the weakest nothing.
    SearchResult polish(const SearchResult& found, std::size_t work_allowed);

private:
    /// Summarises the evaluator's plan, with the move on trial included.
    struct Summary {
        double worst_hazard_per_s = 0;
        double excess_kelvin = 0;
        double penalty = 0;
    };
    /// Sets up a stretch of the walk at one temperature.
    struct Stage {
        std::size_t work = 0;
        double temperature = 0;
        /// The energy is the 2^squarings-norm of all hazards. Unlike their maximum, it rewards a
        /// gain on any core.
        int squarings = 0;
        bool holds_frequencies = false;
    };

    /// Returns the best plan that it meets below `to_beat`, or std::nullopt if it meets none.
    std::optional<Plan> walk(const Stage& stage, Score to_beat);
    /// Returns whether it put a change on trial.
    bool try_move(bool holds_frequencies);
    [[nodiscard]] bool trial_narrows_spread() const;
    Summary summarise(double penalty_before_trial);
    /// Returns the energy of the plan that summarise() last saw. If that is over `ceiling`, any
    /// value over `ceiling` may be returned.
    [[nodiscard]] double energy_of(const Summary& summary, int squarings,
                                   double ceiling = forever.count()) const;
    [[nodiscard]] double penalty_for(TaskIndex task, const Assignment& assignment) const;
    [[nodiscard]] double penalty_for(const Plan& plan) const;
    [[nodiscard]] std::size_t work() const { return evaluator_.work() + work_; }

    IncrementalEvaluator evaluator_;
    Rng rng_;
    Moves moves_;
    Plan running_;
    Spread least_spread_;
    std::vector<double> hazards_per_s_;  ///< two for each core, as of the last summarise()
    /// A unit of overload and a kelvin of excess heat cost these shares of MTTF. Both prices adapt
    /// during the walk.
    double violation_price_ = 1;
    double kelvin_price_ = 1;
    std::size_t work_ = 0;
};

}  // namespace haof::policy
