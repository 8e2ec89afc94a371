// Tests the policy haof+ against the other policies, exhaustive search and the upper bound, and its
// incremental evaluator against the full model.

#include <doctest/doctest.h>

#include <algorithm>

#include "policy/bound/upper_bound.hpp"
#include "policy/common/initial_plan.hpp"
#include "policy/haof_plus/moves.hpp"
#include "schedule/feasibility.hpp"
#include "support/near.hpp"
#include "support/optimum.hpp"
#include "unit/policy/random_system.hpp"

namespace haof::test {
namespace {

const Policy& haof_plus() {
    return policy_named("haof+");
}

std::size_t changed_tasks(const Plan& one, const Plan& other) {
    std::size_t changed = 0;
    for (TaskIndex task = 0; task < one.tasks.size(); ++task) {
        changed += one.tasks[task] == other.tasks[task] ? 0 : 1;
    }
    return changed;
}

/// Makes a system that is small enough to try every plan, with any balance of wear and soft errors.
System tiny_system(TestRng& rng) {
    System system = small_system(2, rng.chance(0.3));
    system.ambient = Kelvin::from_celsius(rng.real(30, 65));
    system.soft_errors.rate_per_s = std::pow(10, rng.real(-11, -5));
    system.cores[0].damage = rng.chance(0.5) ? rng.real(0, 1) : 0;
    for (const char* name : {"a", "b"}) {
        Task& task = add_task(system, name, rng.between(10, 50) * 1ms, rng.between(100, 200) * 1ms);
        task.coverage = std::min(rng.real(0, 1.5), 1.0);
        task.deadline -= rng.between(0, 1) * 40ms;
    }
    return system;
}

void check_against_model(const IncrementalEvaluator& evaluator, double tolerance) {
    const System& system = evaluator.system();
    const MttfEstimate estimate = evaluate(system, evaluator.plan());
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const IncrementalEvaluator::Hazard hazard = evaluator.hazard(core);
        const CoreEstimate& model = estimate.cores[core];
        CHECK(hazard.temperature.value == near(model.temperature.value, 1e-9));
        CHECK(std::max(hazard.wear_per_s, hazard.failures_per_s) ==
              near(1 / model.mttf.count(), tolerance));
    }
}

}  // namespace

TEST_CASE("the reasons for a plan from scratch say that they are about a draft") {
    System system = small_system(2);
    add_task(system, "a", 10ms, 100ms);
    const std::vector<Decision> decisions = policy_named("haof+").plan(system, {}).decisions;
    REQUIRE_FALSE(decisions.empty());
    for (const Decision& decision : decisions) {
        CHECK(decision.reason.find(", because in the planner's first draft") != std::string::npos);
    }
}

TEST_CASE(
    "the incremental evaluator's running sums follow the model through moves kept and undone") {
    for_random_systems([](const System& system, const PolicyOptions& options) {
        if (system.tasks.empty()) {
            return;
        }
        IncrementalEvaluator evaluator{system, initial_plan(system, options.initial)};
        Rng rng{options.seed};
        Moves moves{evaluator, rng, true};
        for (int move = 0; move < 40; ++move) {
            const Plan before = evaluator.plan();
            rng.one_in(10) ? moves.try_retune() : moves.try_any();
            evaluator.finds_missed_deadline();
            CHECK((evaluator.violation() > 0) == broken_rule(system, evaluator.plan()).has_value());
            if (evaluator.violation() == 0 && !rng.one_in(3)) {
                evaluator.keep();
            } else {
                evaluator.undo();
                CHECK(evaluator.plan() == before);
            }
        }
        // Wear is a parabola around the temperatures of the last reset.
        check_against_model(evaluator, 0.1);
        evaluator.reset(evaluator.plan());
        check_against_model(evaluator, 1e-4);
    });
}

TEST_CASE("haof+ is never worse than a published policy, and none passes the bound") {
    for_random_systems(
        [](const System& system, const PolicyOptions& options) {
            const MttfEstimate searched = evaluate(system, haof_plus().plan(system, options).plan);
            const Seconds bound = mttf_upper_bound(system);
            for (const Policy& policy : all_policies()) {
                CAPTURE(policy.name);
                const MttfEstimate other = evaluate(system, policy.plan(system, options).plan);
                CHECK(other.mttf <= bound);
                CHECK(searched.hottest() <= std::max(system.max_temperature, other.hottest()));
                if (other.hottest() <= system.max_temperature) {
                    CHECK(searched.mttf >= other.mttf);
                }
            }
        },
        150);
}

TEST_CASE("on tiny systems haof+ finds the optimum, and the bound is above it") {
    for (std::uint64_t seed = 1; seed <= scaled(40); ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const System system = tiny_system(rng);
        const Seconds optimum = optimum_by_enumeration(system).value();
        CHECK(evaluate(system, haof_plus().plan(system, {}).plan).mttf / optimum == near(1, 1e-6));
        CHECK(mttf_upper_bound(system) >= optimum);
    }
}

TEST_CASE("without the extra modes haof+ only duplicates") {
    for_random_systems(
        [](const System& system, PolicyOptions options) {
            options.extra_modes = false;
            const Plan plan = haof_plus().plan(system, options).plan;
            for (TaskIndex task = 0; task < plan.tasks.size(); ++task) {
                const RedundancyMode mode = plan.tasks[task].mode;
                CHECK((mode == RedundancyMode::single || mode == RedundancyMode::duplicate ||
                       mode == system.tasks[task].forced_mode));
            }
        },
        100);
}

TEST_CASE("online, haof+ changes a plan only for min_gain, and names each task that it changes") {
    int changes = 0;
    for_random_systems(
        [&](const System& system, const PolicyOptions& options) {
            const Plan running = policy_named("ra").plan(system, options).plan;
            const auto [plan, decisions] = haof_plus().improve(system, running, options);
            CHECK(broken_rule(system, plan).value_or("") == "");
            CHECK(decisions.empty() == (plan == running));
            if (plan == running) {
                return;
            }
            ++changes;
            const MttfEstimate before = evaluate(system, running);
            const MttfEstimate after = evaluate(system, plan);
            CHECK((before.hottest() > system.max_temperature
                       ? after.hottest() < before.hottest()
                       : after.mttf > before.mttf * (1 + options.min_gain)));
            for (TaskIndex task = 0; task < plan.tasks.size(); ++task) {
                if (plan.tasks[task].mode != running.tasks[task].mode ||
                    plan.tasks[task].copies[0].core != running.tasks[task].copies[0].core) {
                    CHECK(std::ranges::count(decisions, system.tasks[task].name, &Decision::task) >
                          0);
                }
            }
            CHECK(decisions.front().change.system_before == before.mttf);
            CHECK(decisions.back().change.system_after == after.mttf);
        },
        300);
    CHECK(changes > scaled(100));
}

TEST_CASE("replanning repairs a plan under new frequency limits and with tasks that lack a core") {
    for_random_systems([](System system, const PolicyOptions& options) {
        Plan running = policy_named("ra").plan(system, options).plan;
        TestRng rng{options.seed};
        for (Assignment& assignment : running.tasks) {
            assignment = rng.chance(0.3) ? Assignment{} : assignment;
        }
        Core& limited = system.cores[rng.index(system.cores.size())];
        const StepIndex step = rng.index(system.profile.clusters[limited.cluster].steps.size());
        limited.floor_step = rng.chance(0.5) ? step : 0;
        limited.ceiling_step = step;
        if (has_feasible_plan(system)) {
            CHECK(broken_rule(system, haof_plus().replan(system, running, options)).value_or("") ==
                  "");
        }
    });
}

TEST_CASE("haof+ reserves no retry for a task whose faults never show") {
    System system = tx2_with_table2({1, 3}, 2s);
    system.soft_errors.rate_per_s = 1e-12;
    for (Task& task : system.tasks) {
        task.coverage = 0;
    }
    const Plan plan = policy_named("haof+").plan(system, {.effort = 0.1}).plan;
    CHECK(std::ranges::count(plan.tasks, RedundancyMode::retry, &Assignment::mode) == 0);
}

TEST_CASE("replanning leaves a good plan as it is") {
    const System system = tx2_with_table2({1, 2, 3, 4, 5}, 600ms);
    const Plan good = haof_plus().plan(system, {}).plan;
    CHECK(changed_tasks(good, haof_plus().replan(system, good, {.seed = 2})) <= 2);
}

}  // namespace haof::test
