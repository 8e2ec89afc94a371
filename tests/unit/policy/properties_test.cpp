// Tests, on random systems, what must hold for every policy: valid plans, consistent decisions and
// repeatable results.

#include <doctest/doctest.h>

#include <algorithm>

#include "base/errors.hpp"
#include "policy/common/initial_plan.hpp"
#include "schedule/feasibility.hpp"
#include "support/program.hpp"
#include "unit/policy/random_system.hpp"

using namespace haof;
using namespace haof::test;

namespace {

void check_chain(const System& system, const Plan& start, const Proposal& proposal) {
    Seconds mttf = evaluate(system, start).mttf;
    for (const Decision& decision : proposal.decisions) {
        CHECK(decision.change.system_before == mttf);
        CHECK(decision.reason.find("cpu " + std::to_string(decision.cpu)) != std::string::npos);
        // A decision without a task retunes a cluster, or all the tasks on a core.
        const auto says = [&](const std::string& text) { return contains(decision.reason, text); };
        CHECK((decision.task.empty() ? says(" cluster '") || says(" the tasks on cpu ")
                                     : says("'" + decision.task + "'")));
        CHECK_FALSE((says(" inf,") || says(" inf)") || says(" inf ") || says(" inf.")));
        CHECK(decision.reason.find("nan") == std::string::npos);
        mttf = decision.change.system_after;
    }
    const MttfEstimate end = evaluate(system, proposal.plan);
    CHECK(end.mttf == mttf);
    if (!proposal.decisions.empty()) {
        const Decision& last = proposal.decisions.back();
        const CoreEstimate& core = end.cores[core_with_cpu(system, last.cpu).value()];
        CHECK(last.change.transient_after == core.mttf_transient);
        CHECK(last.change.permanent_after == core.mttf_permanent);
    }
}

}  // namespace

TEST_CASE("no policy breaks a rule, or heats a plan past the limit") {
    for_random_systems([](const System& system, const PolicyOptions& options) {
        const Kelvin start = initial_builder(system, options.initial).estimate().hottest();
        for (const Policy& policy : all_policies()) {
            CAPTURE(policy.name);
            const Plan plan = policy.plan(system, options).plan;
            REQUIRE(plan.tasks.size() == system.tasks.size());
            CHECK(broken_rule(system, plan).value_or("") == "");
            CHECK(evaluate(system, plan).hottest() <= std::max(system.max_temperature, start));
        }
    });
}

TEST_CASE("the online stage never loses, and changes nothing when run again") {
    int gains = 0;
    for_random_systems([&](const System& system, const PolicyOptions& options) {
        const Policy& haof = policy_named("haof");
        const Plan offline = policy_named("ofa").plan(system, options).plan;
        const Proposal online = haof.improve(system, offline, options);
        const MttfEstimate before = evaluate(system, offline);
        const MttfEstimate after = evaluate(system, online.plan);
        if (before.hottest() > system.max_temperature) {
            CHECK(after.hottest() <= before.hottest());
        } else {
            CHECK(after.mttf >= before.mttf);
            CHECK(outlasts(after, before) == !online.decisions.empty());
        }
        CHECK(online.plan == haof.plan(system, options).plan);
        gains += after.mttf > 1.01 * before.mttf ? 1 : 0;

        const Proposal again = haof.improve(system, online.plan, options);
        CHECK(again.plan == online.plan);
        CHECK(again.decisions.empty());
    });
    CHECK(gains > scaled(100));
}

TEST_CASE("decisions chain up from the first plan to the last") {
    for_random_systems([](System system, const PolicyOptions& options) {
        const Plan running = policy_named("ra").plan(system, options).plan;
        check_chain(system, running, policy_named("haof").improve(system, running, options));

        system.max_temperature = Kelvin::from_celsius(200);
        for (const char* name : {"haof", "ofa", "ra", "fsa", "fra"}) {
            check_chain(system, initial_plan(system, options.initial),
                        policy_named(name).plan(system, options));
        }
    });
}

TEST_CASE("the same input gives the same plan for the same reasons") {
    for_random_systems([](const System& system, const PolicyOptions& options) {
        for (const Policy& policy : all_policies()) {
            const Proposal one = policy.plan(system, options);
            const Proposal other = policy.plan(System{system}, options);
            CHECK(one.plan == other.plan);
            CHECK(std::ranges::equal(one.decisions, other.decisions, {}, &Decision::reason,
                                     &Decision::reason));
        }
    });
}

TEST_CASE("a system without a feasible plan is refused with a remedy") {
    int refused = 0;
    for (std::uint64_t seed = 1; seed <= 600; ++seed) {
        TestRng rng{seed};
        if (const System system = random_system(rng); !has_feasible_plan(system)) {
            ++refused;
            CHECK_THROWS_WITH_AS(policy_named("haof").plan(system, {}),
                                 doctest::Contains("To make it fit"), Infeasible);
        }
    }
    CHECK(refused > 10);
}
