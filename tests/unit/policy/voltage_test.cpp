// Tests the policies that choose only voltages: ce, gvs, rvs and mvs.

#include <doctest/doctest.h>

#include <set>

#include "math/latin_hypercube.hpp"
#include "policy/baselines/voltage_space.hpp"
#include "support/best_voltages.hpp"
#include "unit/policy/random_system.hpp"

namespace haof::test {
namespace {

StepIndex step_under(const System& system, const std::string& policy, std::uint64_t seed = 1) {
    return policy_named(policy).plan(system, {.seed = seed}).plan.tasks[0].copies[0].step;
}

double voltage_choices(const VoltageSpace& space) {
    double choices = 1;
    for (const VoltageDomain& domain : space.domains()) {
        choices *= static_cast<double>(domain.feasible_steps.size());
    }
    return choices;
}

}  // namespace

TEST_CASE("ce comes within 0.5% of exhaustive search over the voltages") {
    int compared = 0;
    for_random_systems([&](const System& system, const PolicyOptions& options) {
        if (voltage_choices(VoltageSpace{system, options.initial}) > 20'000) {
            return;
        }
        const Seconds best = BestVoltages{system, options.initial}.mttf();
        const MttfEstimate found = evaluate(system, policy_named("ce").plan(system, options).plan);
        if (best > 0s) {
            ++compared;
            CHECK(found.mttf >= 0.995 * best);
            CHECK(found.hottest() <= system.max_temperature);
        }
    });
    CHECK(compared > scaled(300));
}

TEST_CASE("the quick score of a choice of voltages is the model's") {
    for_random_systems(
        [](const System& system, const PolicyOptions& options) {
            const VoltageSpace space{system, options.initial};
            Rng rng{options.seed};
            Voltages voltages;
            for (const VoltageDomain& domain : space.domains()) {
                voltages.push_back(domain.feasible_steps.empty() ? domain.usable.highest
                                                                 : rng.pick(domain.feasible_steps));
            }
            const MttfEstimate plain = evaluate(system, space.plan(voltages));
            CHECK(std::ranges::equal(space.estimate(voltages).cores, plain.cores, {},
                                     &CoreEstimate::mttf, &CoreEstimate::mttf));
        },
        200);
}

TEST_CASE("gvs, rvs and mvs take the lowest, any and the highest voltage that is in time") {
    System system = small_system(1);
    add_task(system, "needs 750 MHz", 60ms, 100ms);
    CHECK(step_under(system, "gvs") == 1);
    CHECK(step_under(system, "mvs") == 2);
    std::set<StepIndex> drawn;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        drawn.insert(step_under(system, "rvs", seed));
    }
    CHECK(drawn == std::set<StepIndex>{1, 2});
}

TEST_CASE("ce raises the voltage with the flux") {
    System system = small_system(1);
    add_task(system, "light", 10ms, 100ms);
    system.soft_errors.rate_per_s = 1e-16;
    CHECK(step_under(system, "ce") == 0);
    system.soft_errors.flux *= 1e12;
    CHECK(step_under(system, "ce") == 2);
}

TEST_CASE("a Latin hypercube has one sample in each stratum") {
    Rng rng{3};
    std::vector<double> shares = latin_shares(50, rng);
    CHECK_FALSE(std::ranges::is_sorted(shares));
    std::ranges::sort(shares);
    for (std::size_t i = 0; i < shares.size(); ++i) {
        CHECK(std::ceil(shares[i] * 50) == static_cast<double>(i + 1));
    }
}

}  // namespace haof::test
