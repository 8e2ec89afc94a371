// Measures how near haof+ comes to the best plans known.

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "bench/benchmarks.hpp"
#include "bench/cases.hpp"
#include "bench/results.hpp"
#include "control/planning/admitted_plan.hpp"
#include "policy/bound/upper_bound.hpp"
#include "support/optimum.hpp"

namespace haof::bench {
namespace {

constexpr std::uint64_t seeds = 3;

/// Returns the stored best, or the exact optimum for three tasks. Otherwise it takes the better of
/// two searches, each ten times as long as usual.
Seconds best_known_mttf(const Case& each) {
    if (each.best_known) {
        return *each.best_known;
    }
    if (each.is_exact()) {
        return test::optimum_by_enumeration(each.system).value();
    }
    return std::max(mttf_under(each.system, {.seed = 101, .effort = 10}),
                    mttf_under(each.system, {.seed = 102, .effort = 10}));
}

std::vector<Seconds> mttfs_by_seed(const System& system) {
    std::vector<Seconds> mttfs;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        mttfs.push_back(mttf_under(system, {.seed = seed}));
    }
    return mttfs;
}

void compare_with_best(const std::vector<Case>& cases, Targets& targets) {
    std::vector<double> shares;
    std::vector<double> exact_shares;
    std::vector<double> shares_of_bound;
    fmt::print("{:<38} {:>10} {:>9}  haof+ by seed\n", "case", "best known", "bound");
    for (const Case& each : cases) {
        const std::vector<Seconds> mttfs = mttfs_by_seed(each.system);
        const Seconds best = std::max(best_known_mttf(each), std::ranges::max(mttfs));
        const Seconds bound = mttf_upper_bound(each.system);
        shares_of_bound.push_back(best / bound);
        fmt::print("{:<38} {:>10} {:>9}", each.name, readable(best), readable(bound));
        for (const Seconds mttf : mttfs) {
            shares.push_back(mttf / each.best_known.value_or(best));
            if (each.is_exact()) {
                exact_shares.push_back(shares.back());
            }
            fmt::print(" {:7.2f}%", 100 * shares.back());
        }
        fmt::print("\n");
    }
    fmt::print("The best known is {:.1f}% of the bound in geometric mean, and {:.1f}% at least\n",
               100 * geometric_mean(shares_of_bound), 100 * std::ranges::min(shares_of_bound));
    targets.at_most("best known over bound", std::ranges::max(shares_of_bound), 1);
    targets.at_least("share of the best known, geometric mean", geometric_mean(shares), 0.995);
    targets.at_least("share of the best known, worst run", std::ranges::min(shares), 0.97);
    targets.at_least("share of the optimum, worst run", std::ranges::min(exact_shares), 0.999999);
}

/// Compares a running plan that is continued with one that is made from scratch.
class Continuations {
public:
    void add(const System& system, const Plan& running, const AdmittedPlan& next) {
        const System part = next.active.part_of(system);
        const Plan fresh = plan_under(part, {});
        shares_.push_back(evaluate(part, next.proposal.plan).mttf / evaluate(part, fresh).mttf);
        tasks_ += system.tasks.size();
        moved_ += moved_tasks(running, next.active.widen(next.proposal.plan, system));
        moved_afresh_ += moved_tasks(running, next.active.widen(fresh, system));
    }

    void print(std::string_view after) const {
        const auto percent = [&](std::size_t moved) {
            return 100 * static_cast<double>(moved) / static_cast<double>(tasks_);
        };
        fmt::print("{:<20} {:>13.1f}% {:>6.1f}% {:>11.0f}% {:>14.0f}%\n", after,
                   100 * geometric_mean(shares_), 100 * std::ranges::min(shares_), percent(moved_),
                   percent(moved_afresh_));
    }

private:
    std::vector<double> shares_;
    std::size_t tasks_ = 0;
    std::size_t moved_ = 0;
    std::size_t moved_afresh_ = 0;
};

}  // namespace

void quality_online(Targets& /*targets*/) {
    Continuations warmer;
    Continuations worn;
    Continuations fallback;
    for (const Case& each : stored_cases()) {
        const auto [active, proposal] = plan_admitted(each.system, every_core(each.system), {});
        const Plan& running = proposal.plan;
        System changed = each.system;
        changed.ambient.value += 10;
        warmer.add(changed, running, replan_admitted(changed, active.cores, running, {}));
        changed = each.system;
        changed.cores.back().damage += 0.3;
        worn.add(changed, running, replan_admitted(changed, active.cores, running, {}));
        fallback.add(each.system, running,
                     fallback_plans(each.system, active.cores, running, {}).back());
    }
    fmt::print("{:<20} of a fresh plan  worst  tasks moved  by a fresh plan\n", "after");
    warmer.print("10 K more ambient");
    worn.print("damage to one core");
    fallback.print("the loss of a core");
}

void quality_on_stored_cases(Targets& targets) {
    compare_with_best(stored_cases(), targets);
}

void quality_on_fresh_cases(Targets& targets) {
    std::vector<Case> cases = fresh_cases(1);
    std::ranges::move(fresh_cases(2), std::back_inserter(cases));
    compare_with_best(cases, targets);
}

}  // namespace haof::bench
