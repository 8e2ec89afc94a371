// Implements the default policy `haof+`, which searches over placement, frequency and redundancy
// mode together by simulated annealing. A search from scratch starts from the plans of the
// policies in `starting_policies`, so it is never worse than they are.

#include <algorithm>
#include <array>

#include "base/vectors.hpp"
#include "policy/common/decisions.hpp"
#include "policy/common/hysteresis.hpp"
#include "policy/common/initial_plan.hpp"
#include "policy/haof_plus/successive_halving.hpp"
#include "policy/policy.hpp"

namespace haof::inline policy {
namespace {

/// A search from scratch starts from these policies' plans. Any change to the list, even to its
/// order, changes the plans of haof+.
constexpr std::array starting_policies{"haof", "ofa", "ra",  "fsa", "fra",
                                       "ce",   "gvs", "rvs", "mvs"};

/// At this annealing temperature a search forgets where it started.
constexpr double restart_temperature = 0.3;

/// At this annealing temperature a search keeps the shape of the running plan.
constexpr double online_temperature = 0.05;

/// This short search is all that an epoch costs when there is nothing to change.
constexpr Annealing quick_search{
    .work = 2500, .first_temperature = 0.02, .last_temperature = 0.004};

/// Once the quick search has found a gain, the work of a full search is divided by this.
constexpr std::size_t online_work_divisor = 4;

/// Returns `running` within the present limits on frequency. The tasks that it lacks, or whose
/// forced copies could be further apart, go where `feasible` has them, even if that overloads a
/// core.
Plan completed(const System& system, const Plan& running, const Plan& feasible) {
    IncrementalEvaluator evaluator{system, feasible};
    const Spread least = forced_spread(system, feasible);
    for (TaskIndex task = 0; task < running.tasks.size(); ++task) {
        Assignment kept = running.tasks[task];
        const auto usable = [&](Copy copy) { return can_take_work(system, copy.core); };
        if (distinct_cores(kept) < least[task] || !std::ranges::all_of(kept.copies, usable)) {
            continue;
        }
        for (Copy& copy : kept.copies) {
            const auto [lowest, highest] = usable_steps(system, copy.core);
            copy.step = std::clamp(copy.step, lowest, highest);
            if (const ClusterIndex cluster = system.cores[copy.core].cluster;
                evaluator.shares_frequency(copy.core) && evaluator.step_of(cluster) != copy.step) {
                evaluator.retune(cluster, copy.step);
            }
        }
        evaluator.assign(task, kept);
    }
    return evaluator.plan();
}

}  // namespace

Proposal plan_haof_plus(const System& system, const PolicyOptions& options) {
    const Plan initial = initial_plan(system, options.initial);
    if (system.tasks.empty()) {
        return {initial};
    }
    Annealer annealer{system, options, initial};
    auto starts = mapped<SearchResult>(starting_policies, [&](const char* name) {
        return annealer.score_plan(policy_named(name).plan(system, options).plan);
    });
    const SearchResult best = successive_halving(annealer, std::move(starts),
                                                 search_work(system, options), restart_temperature);
    return {best.plan, decisions_between(system, initial, best.plan,
                                         "in the planner's first draft, which never ran, ")};
}

Plan replan_haof_plus(const System& system, const Plan& running, const PolicyOptions& options) {
    if (system.tasks.empty()) {
        return {};
    }
    const Plan feasible = initial_plan(system, options.initial);
    Annealer annealer{system, options, feasible, running};
    const std::size_t work = search_work(system, options) / online_work_divisor;
    const Plan start = completed(system, running, feasible);
    const SearchResult repaired = annealer.anneal(start, {work / 4, online_temperature, 0.003});
    return successive_halving(annealer,
                              {annealer.score_plan(start), repaired, annealer.score_plan(feasible)},
                              work, online_temperature)
        .plan;
}

Proposal improve_haof_plus(const System& system, const Plan& plan, const PolicyOptions& options) {
    if (system.tasks.empty()) {
        return {plan};
    }
    const auto is_worth_it = [&](const SearchResult& found) {
        return found.exists() && worth_changing(system, plan, found.plan, options.min_gain);
    };
    Annealer annealer{system, options, plan, plan};
    const SearchResult quick_result = annealer.anneal(plan, quick_search);
    if (!is_worth_it(quick_result)) {
        return {plan};
    }
    const SearchResult searched =
        successive_halving(annealer, {quick_result, annealer.score_plan(plan)},
                           search_work(system, options) / online_work_divisor, online_temperature);
    const Plan& chosen = is_worth_it(searched) ? searched.plan : quick_result.plan;
    return {chosen, decisions_between(system, plan, chosen)};
}

}  // namespace haof::policy
