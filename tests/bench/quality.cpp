// How near haof+ comes to the best plans known.

#include <fmt/core.h>

#include <algorithm>

#include "bench/benchmarks.hpp"
#include "bench/cases.hpp"
#include "bench/results.hpp"
#include "policy/bound.hpp"
#include "support/optimum.hpp"
#include "text/format.hpp"

namespace haof::bench {
namespace {

constexpr std::uint64_t seeds = 3;

/// Exact for three tasks. Otherwise the better of two searches, each ten times as long as usual.
Seconds reference_mttf(const Case& each) {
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

void judge(const std::vector<Case>& cases, Targets& targets) {
    std::vector<double> shares;
    std::vector<double> exact_shares;
    std::vector<double> shares_of_bound;
    fmt::print("{:<38} {:>10} {:>9}  haof+ by seed\n", "case", "best known", "bound");
    for (const Case& each : cases) {
        const std::vector<Seconds> mttfs = mttfs_by_seed(each.system);
        const Seconds best = std::max(reference_mttf(each), std::ranges::max(mttfs));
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

}  // namespace

void quality_on_stored_cases(Targets& targets) {
    judge(stored_cases(), targets);
}

void quality_on_fresh_cases(Targets& targets) {
    std::vector<Case> cases = fresh_cases(1);
    std::ranges::move(fresh_cases(2), std::back_inserter(cases));
    judge(cases, targets);
}

}  // namespace haof::bench
