#pragma once

#include <limits>

#include "policy/policy.hpp"
#include "policy/search/moves.hpp"
#include "policy/spread.hpp"

namespace haof {

/// Less is better: first the heat, then the cost.
struct Score {
    double excess_kelvin = std::numeric_limits<double>::infinity();  ///< over max_temperature
    double cost_per_s = 0;  ///< 1 / MTTF, with the charge for leaving the running plan

    auto operator<=>(const Score&) const = default;
};

/// A plan that breaks no rule, or by default the lack of one, which scores worse than any.
struct Found {
    Plan plan;
    Score score;

    [[nodiscard]] bool exists() const { return std::isfinite(score.excess_kelvin); }
};

/// One run of annealing. A temperature is the share of one core's MTTF that a move may easily lose.
struct Annealing {
    std::size_t work = 0;  ///< in tasks and cores visited
    double first_temperature = 0;
    double last_temperature = 0;
    /// Changing a shared frequency seldom pays until many tasks have followed it. A jolt changes
    /// one at the start, and holds it for half of the run.
    bool jolt = false;
};

/// Simulated annealing over placement, frequency and mode together.
class Annealer {
public:
    /// `system` has a task, and outlives it. Where `running` has copies of a task, any change to
    /// them must pay for itself. No plan that it gives has a forced mode on fewer cores than
    /// `start`.
    Annealer(const System& system, const PolicyOptions& options, const Plan& start,
             Plan running = {});
    Annealer(const Annealer&) = delete;
    Annealer& operator=(const Annealer&) = delete;

    /// By the model itself, not by the ledger's sums.
    [[nodiscard]] Found judge(Plan plan) const;

    /// The best plan met on a walk from `start`, which may itself overload a core.
    Found anneal(const Plan& start, const Annealing& run);

    /// The weakest core decides the MTTF and leaves the others free. This lengthens their lives
    /// as far as that costs the weakest nothing.
    Found tidy(const Found& found, std::size_t work_allowed);

private:
    /// The ledger's plan, trial included.
    struct View {
        double worst_hazard_per_s = 0;
        double excess_kelvin = 0;
        double charge = 0;
    };
    /// A stretch of the walk at one temperature.
    struct Stage {
        std::size_t work = 0;
        double temperature = 0;
        /// The energy is the 2^squarings-norm of all hazards: unlike their maximum, it lets every
        /// core show the way.
        int squarings = 0;
        bool holds_frequencies = false;
    };

    /// Gives the best plan that it meets below `to_beat`, if any.
    std::optional<Plan> walk(const Stage& stage, Score to_beat);
    /// Whether it put a change on trial.
    bool try_move(bool holds_frequencies);
    [[nodiscard]] bool trial_narrows_spread() const;
    View look(double charge_before_trial);
    /// Of the last look. Where it is over `ceiling`, any value over that may be given.
    [[nodiscard]] double energy_of(const View& view, int squarings,
                                   double ceiling = forever.count()) const;
    [[nodiscard]] double charge_for(TaskIndex task, const Assignment& assignment) const;
    [[nodiscard]] double charge_for(const Plan& plan) const;
    [[nodiscard]] std::size_t work() const { return ledger_.work() + work_; }

    Ledger ledger_;
    Draws draws_;
    Moves moves_;
    Plan running_;
    Spread least_spread_;
    std::vector<double> hazards_per_s_;  ///< two for each core, as of the last look
    /// Shares of MTTF for a unit of breach and of excess heat, learnt along the way.
    double breach_price_ = 1;
    double kelvin_price_ = 1;
    std::size_t work_ = 0;
};

}  // namespace haof
