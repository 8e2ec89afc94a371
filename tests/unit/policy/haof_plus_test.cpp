// Tests the policy haof+ against the other policies, exhaustive search and the upper bound, and its
// incremental evaluator against the full model.

#include <doctest/doctest.h>

#include <algorithm>

#include "policy/bound.hpp"
#include "policy/initial.hpp"
#include "policy/search/moves.hpp"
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
System tiny_system(Dice& dice) {
    System system = small_system(2, dice.chance(0.3));
    system.ambient = Kelvin::from_celsius(dice.real(30, 65));
    system.soft_errors.rate_per_s = std::pow(10, dice.real(-11, -5));
    system.cores[0].damage = dice.chance(0.5) ? dice.real(0, 1) : 0;
    for (const char* name : {"a", "b"}) {
        Task& task =
            add_task(system, name, dice.between(10, 50) * 1ms, dice.between(100, 200) * 1ms);
        task.coverage = std::min(dice.real(0, 1.5), 1.0);
        task.deadline -= dice.between(0, 1) * 40ms;
    }
    return system;
}

void check_against_model(const Ledger& ledger, double tolerance) {
    const System& system = ledger.system();
    const Outlook outlook = evaluate(system, ledger.plan());
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        const Ledger::Hazard hazard = ledger.hazard(core);
        const CoreOutlook& model = outlook.cores[core];
        CHECK(hazard.temperature.value == near(model.temperature.value, 1e-9));
        CHECK(std::max(hazard.wear_per_s, hazard.failures_per_s) ==
              near(1 / model.mttf.count(), tolerance));
    }
}

}  // namespace

TEST_CASE(
    "the incremental evaluator's running sums follow the model through moves kept and undone") {
    for_random_systems([](const System& system, const PolicyOptions& options) {
        if (system.tasks.empty()) {
            return;
        }
        Ledger ledger{system, initial_plan(system, options.initial)};
        Draws draws{options.seed};
        Moves moves{ledger, draws, true};
        for (int move = 0; move < 40; ++move) {
            const Plan before = ledger.plan();
            draws.one_in(10) ? moves.try_retune() : moves.try_any();
            ledger.finds_missed_deadline();
            CHECK((ledger.breach() > 0) == broken_rule(system, ledger.plan()).has_value());
            if (ledger.breach() == 0 && !draws.one_in(3)) {
                ledger.keep();
            } else {
                ledger.undo();
                CHECK(ledger.plan() == before);
            }
        }
        // Wear is a parabola around the temperatures of the last reset.
        check_against_model(ledger, 0.1);
        ledger.reset(ledger.plan());
        check_against_model(ledger, 1e-4);
    });
}

TEST_CASE("haof+ is never worse than a published policy, and none passes the bound") {
    for_random_systems(
        [](const System& system, const PolicyOptions& options) {
            const Outlook searched = evaluate(system, haof_plus().plan(system, options).plan);
            const Seconds bound = mttf_upper_bound(system);
            for (const Policy& policy : all_policies()) {
                CAPTURE(policy.name);
                const Outlook other = evaluate(system, policy.plan(system, options).plan);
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
        Dice dice{seed};
        const System system = tiny_system(dice);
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
                const Mode mode = plan.tasks[task].mode;
                CHECK((mode == Mode::single || mode == Mode::duplicate ||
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
            const Outlook before = evaluate(system, running);
            const Outlook after = evaluate(system, plan);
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
        Dice dice{options.seed};
        for (Assignment& assignment : running.tasks) {
            assignment = dice.chance(0.3) ? Assignment{} : assignment;
        }
        Core& limited = system.cores[dice.index(system.cores.size())];
        const StepIndex step = dice.index(system.profile.clusters[limited.cluster].steps.size());
        limited.floor_step = dice.chance(0.5) ? step : 0;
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
    CHECK(std::ranges::count(plan.tasks, Mode::retry, &Assignment::mode) == 0);
}

TEST_CASE("replanning leaves a good plan as it is") {
    const System system = tx2_with_table2({1, 2, 3, 4, 5}, 600ms);
    const Plan good = haof_plus().plan(system, {}).plan;
    CHECK(changed_tasks(good, haof_plus().replan(system, good, {.seed = 2})) <= 2);
}

}  // namespace haof::test
