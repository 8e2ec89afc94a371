#include "policy/haof_plus/annealer.hpp"

#include <algorithm>
#include <numeric>

#include "schedule/feasibility.hpp"

namespace haof::inline policy {
namespace {

/// Moving every task of a running plan must win this share of MTTF.
constexpr double penalty_for_moving_all = 0.1;

/// A new frequency disturbs a task less than a new core or mode does.
constexpr double retuning_share_of_penalty = 0.2;

/// Keeps the walk near a limit, where the best plans are. The price of a limit that the walk is
/// seldom within rises, and any other falls.
double repriced(double price, std::size_t times_within, std::size_t samples) {
    const bool seldom_within = 15 * times_within < samples;
    return std::clamp(price * (seldom_within ? 2 : 0.7), 0.01, 1000.0);
}

/// A deep overload buys protection worth orders of magnitude, so its cost must grow faster than
/// that, or the walk never comes back near the limit.
double overload_factor(double price, double violation) {
    const double root = 1 + price * violation * (1 + 20 * violation) / 4;
    return (root * root) * (root * root);
}

/// Chooses a norm that is as near to the maximum as the temperature can tell apart.
int squarings_at(double temperature) {
    return std::clamp(static_cast<int>(std::log2(0.7 / temperature)), 4, 10);
}

/// Returns the 2^squarings-norm of values whose largest is 1 after scaling.
double scaled_norm(std::span<const double> values, double scale, int squarings) {
    const double exponent = 1U << static_cast<unsigned>(squarings);
    // Smaller terms add under e^-20, and could pass through subnormal numbers, which are slow.
    const double least = std::max(1 - 20 / exponent, 0.05);
    double sum = 0;
    for (const double value : values) {
        if (double term = value * scale; term > least) {
            for (int i = 0; i < squarings; ++i) {
                term *= term;
            }
            sum += term;
        }
    }
    return std::pow(sum, 1 / exponent);
}

}  // namespace

Annealer::Annealer(const System& system, const PolicyOptions& options, const Plan& start,
                   Plan running)
    : evaluator_(system, start),
      rng_(options.seed),
      moves_(evaluator_, rng_, options.extra_modes),
      running_(std::move(running)),
      least_spread_(forced_spread(system, start)),
      hazards_per_s_(2 * system.cores.size()) {}

SearchResult Annealer::score_plan(Plan plan) const {
    const System& system = evaluator_.system();
    if (broken_rule(system, plan) || !has_spread(plan, least_spread_)) {
        return {};
    }
    const MttfEstimate estimate = evaluate(system, plan);
    const Score score{std::max(estimate.hottest().value - system.max_temperature.value, 0.0),
                      (1 + penalty_for(plan)) / estimate.mttf.count()};
    return {std::move(plan), score};
}

SearchResult Annealer::anneal(const Plan& start, const Annealing& run) {
    evaluator_.reset(start);
    const bool perturbed = run.perturb && moves_.can_retune();
    for (std::size_t perturbations = perturbed ? 1 + rng_.below(3) : 0; perturbations > 0;
         --perturbations) {
        moves_.try_retune();
    }
    const auto cores = static_cast<double>(evaluator_.system().cores.size());
    const std::size_t stages = std::clamp<std::size_t>(run.work / (40 * start.tasks.size()), 2, 40);
    SearchResult best;
    for (std::size_t stage = 0; stage < stages; ++stage) {
        const double progress = static_cast<double>(stage) / static_cast<double>(stages - 1);
        const double temperature = run.first_temperature *
                                   std::pow(run.last_temperature / run.first_temperature, progress);
        std::optional<Plan> met = walk({.work = run.work / stages,
                                        .temperature = temperature / cores,
                                        .squarings = squarings_at(temperature),
                                        .holds_frequencies = perturbed && progress < 0.5},
                                       best.score);
        if (SearchResult found = met ? score_plan(std::move(*met)) : SearchResult{};
            found.score < best.score) {
            best = std::move(found);
        }
    }
    return best;
}

std::optional<Plan> Annealer::walk(const Stage& stage, Score to_beat) {
    evaluator_.reset(
        evaluator_.plan());  // This clears rounding errors, and follows the temperatures.
    Summary now = summarise(penalty_for(evaluator_.plan()));
    double energy = energy_of(now, stage.squarings);
    std::optional<Plan> best;
    std::size_t samples = 0;
    std::size_t times_feasible = 0;
    std::size_t times_cool = 0;
    for (const std::size_t end = work() + stage.work; work() < end; ++samples) {
        times_feasible += evaluator_.violation() == 0 ? 1 : 0;
        times_cool += now.excess_kelvin == 0 ? 1 : 0;
        if (!try_move(stage.holds_frequencies)) {
            continue;
        }
        // The threshold of the Metropolis rule is drawn first, so that most moves are refused
        // before the costly tests.
        const double ceiling = energy * (1 - stage.temperature * std::log(rng_.uniform()));
        const Summary next = summarise(now.penalty);
        double next_energy = energy_of(next, stage.squarings, ceiling);
        if (next_energy <= ceiling && evaluator_.finds_missed_deadline()) {
            next_energy = energy_of(next, stage.squarings, ceiling);
        }
        if (next_energy > ceiling) {
            evaluator_.undo();
            continue;
        }
        moves_.remember_trial();
        evaluator_.keep();
        now = next;
        energy = next_energy;
        if (const Score score{now.excess_kelvin, now.worst_hazard_per_s * (1 + now.penalty)};
            evaluator_.violation() == 0 && score < to_beat) {
            to_beat = score;
            best = evaluator_.plan();
        }
    }
    violation_price_ = repriced(violation_price_, times_feasible, samples);
    kelvin_price_ = repriced(kelvin_price_, times_cool, samples);
    return best;
}

SearchResult Annealer::polish(const SearchResult& found, std::size_t work_allowed) {
    constexpr double rounding = 1e-12;
    const auto total_per_s = [&] {
        return std::reduce(hazards_per_s_.begin(), hazards_per_s_.end());
    };
    evaluator_.reset(found.plan);
    const Summary start = summarise(0);
    double least_per_s = total_per_s();
    for (const std::size_t end = work() + work_allowed; work() < end;) {
        if (!try_move(false)) {
            continue;
        }
        const Summary next = summarise(0);
        if (evaluator_.violation() == 0 && next.penalty <= 0 &&
            next.excess_kelvin <= start.excess_kelvin &&
            next.worst_hazard_per_s <= start.worst_hazard_per_s * (1 + rounding) &&
            total_per_s() < least_per_s * (1 - rounding) && !evaluator_.finds_missed_deadline()) {
            least_per_s = total_per_s();
            evaluator_.keep();
        } else {
            evaluator_.undo();
        }
    }
    SearchResult polished = score_plan(evaluator_.plan());
    return found.score < polished.score ? found : polished;
}

bool Annealer::try_move(bool holds_frequencies) {
    ++work_;
    if (!running_.tasks.empty() && rng_.one_in(10)) {
        const TaskIndex task = rng_.below(running_.tasks.size());
        if (!running_.tasks[task].copies.empty()) {
            evaluator_.assign(task, running_.tasks[task]);
        }
    } else if (moves_.can_retune() && !holds_frequencies && rng_.one_in(100)) {
        moves_.try_retune();
    } else {
        moves_.try_any();
    }
    if (evaluator_.trial().empty()) {
        evaluator_.keep();  // An idle cluster may have a new step for its next task.
        return false;
    }
    if (trial_narrows_spread()) {
        evaluator_.undo();
        return false;
    }
    return true;
}

bool Annealer::trial_narrows_spread() const {
    return std::ranges::any_of(evaluator_.trial(), [&](const auto& changed) {
        const std::size_t least = least_spread_[changed.first];
        return least > 1 && distinct_cores(evaluator_.plan().tasks[changed.first]) < least;
    });
}

Annealer::Summary Annealer::summarise(double penalty_before_trial) {
    const System& system = evaluator_.system();
    Summary summary{.penalty = penalty_before_trial};
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const auto [wear_per_s, failures_per_s, temperature] = evaluator_.hazard(core);
        hazards_per_s_[2 * core] = wear_per_s;
        hazards_per_s_[2 * core + 1] = failures_per_s;
        summary.worst_hazard_per_s =
            std::max({summary.worst_hazard_per_s, wear_per_s, failures_per_s});
        summary.excess_kelvin =
            std::max(summary.excess_kelvin, temperature.value - system.max_temperature.value);
    }
    work_ += system.cores.size() / 4;
    if (!running_.tasks.empty()) {
        for (const auto& [task, before] : evaluator_.trial()) {
            summary.penalty +=
                penalty_for(task, evaluator_.plan().tasks[task]) - penalty_for(task, before);
        }
    }
    return summary;
}

double Annealer::energy_of(const Summary& summary, int squarings, double ceiling) const {
    const double at_least = summary.worst_hazard_per_s * (1 + summary.penalty) *
                            overload_factor(violation_price_, evaluator_.violation()) *
                            (1 + kelvin_price_ * summary.excess_kelvin);
    return at_least > ceiling
               ? at_least
               : at_least * scaled_norm(hazards_per_s_, 1 / summary.worst_hazard_per_s, squarings);
}

double Annealer::penalty_for(TaskIndex task, const Assignment& assignment) const {
    const Assignment& running = running_.tasks[task];
    if (running.copies.empty() || running == assignment) {
        return 0;
    }
    const bool stays =
        running.mode == assignment.mode &&
        std::ranges::equal(running.copies, assignment.copies, {}, &Copy::core, &Copy::core);
    return (stays ? retuning_share_of_penalty : 1) * penalty_for_moving_all /
           static_cast<double>(running_.tasks.size());
}

double Annealer::penalty_for(const Plan& plan) const {
    double penalty = 0;
    for (TaskIndex task = 0; task < running_.tasks.size(); ++task) {
        penalty += penalty_for(task, plan.tasks[task]);
    }
    return penalty;
}

}  // namespace haof::policy
