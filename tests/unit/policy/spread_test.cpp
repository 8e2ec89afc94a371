// Tests that every policy keeps the copies of a forced mode on separate cores, and honours
// `require_agreement`.

#include "policy/common/spread.hpp"

#include <doctest/doctest.h>

#include "base/errors.hpp"
#include "model/soft_errors.hpp"
#include "policy/common/initial_plan.hpp"
#include "schedule/feasibility.hpp"
#include "unit/policy/random_system.hpp"

namespace haof::test {
namespace {

void check_spread_under_every_policy(const System& system, const Spread& expected) {
    for (const Policy& policy : all_policies()) {
        INFO(std::string{policy.name});
        CHECK(spread_of(policy.plan(system, {.effort = 0.05}).plan) == expected);
    }
}

}  // namespace

TEST_CASE("a forced mode takes a core for each copy, as far as there are cores") {
    for (const RedundancyMode mode : {RedundancyMode::duplicate, RedundancyMode::triplicate}) {
        System five = tx2_with_table2({1, 2, 3, 4, 5}, 600ms);
        five.tasks.resize(1);
        five.tasks[0].forced_mode = mode;
        check_spread_under_every_policy(five, {copy_count(mode)});
        five.cores.resize(2);
        check_spread_under_every_policy(five, {2});
    }
}

TEST_CASE("a task whose copies cannot be separated does not keep another's together") {
    System system = tx2_with_table2({1, 2, 3}, 1s);
    system.tasks.resize(2);
    system.tasks[0].forced_mode = system.tasks[1].forced_mode = RedundancyMode::triplicate;
    system.tasks[0].timing = {{2s}, {100ms}};  // Only the two Denver cores are fast enough.
    check_spread_under_every_policy(system, {2, 3});

    // The large task leaves room on its core for a copy of the small one only.
    system = small_system(2);
    add_task(system, "large", 80ms, 100ms).forced_mode = RedundancyMode::single;
    add_task(system, "middle", 30ms, 100ms).forced_mode = RedundancyMode::duplicate;
    add_task(system, "small", 5ms, 100ms).forced_mode = RedundancyMode::duplicate;
    check_spread_under_every_policy(system, {1, 1, 2});
}

TEST_CASE("no policy narrows a forced spread, or leaves a copy beside another for no reason") {
    int shared = 0;
    for_random_systems(
        [&](const System& system, const PolicyOptions& options) {
            const Plan initial = initial_plan(system, options.initial);
            const Spread least = forced_spread(system, initial);
            for (const Policy& policy : all_policies()) {
                INFO(std::string{policy.name});
                CHECK(has_spread(policy.plan(system, options).plan, least));
            }
            const Policy& search = policy_named("haof+");
            CHECK(has_spread(search.improve(system, initial, options).plan, least));
            CHECK(has_spread(search.replan(system, initial, options), least));

            for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
                const Assignment& now = initial.tasks[task];
                shared += distinct_cores(now) < group_count(now.mode) ? 1 : 0;
                for (std::size_t copy = 0; copy < group_count(now.mode); ++copy) {
                    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
                        const auto change =
                            moved(system, initial, {task, copy}, core, IfFull::give_up);
                        CHECK((!change ||
                               distinct_cores(change->plan.tasks[task]) <= distinct_cores(now)));
                    }
                }
            }
        },
        300);
    CHECK(shared > 0);
}

TEST_CASE("a task that requires agreement compares under every policy, or is refused by name") {
    System system = small_system(2);
    Task& task = add_task(system, "brake", 10ms, 100ms);
    task.coverage = 1;
    task.require_agreement = true;
    for (const Policy& policy : all_policies()) {
        for (const bool extra_modes : {false, true}) {
            const Plan plan =
                policy.plan(system, {.effort = 0.05, .extra_modes = extra_modes}).plan;
            CHECK(compares_results(plan.tasks[0].mode));
        }
    }
    // A lone result is withheld, so a duplicate fails twice as often as one run.
    CHECK(job_failure_probability(system, task, {RedundancyMode::duplicate, {{0, 2}, {1, 2}}}) ==
          doctest::Approx(2 * run_fault_probability(system, task, {0, 2})).scale(0));
    CHECK(broken_rule(system, {{{RedundancyMode::retry, {{0, 2}}}}})
              .value_or("")
              .find("require_agreement") != std::string::npos);

    system.cores.resize(1);
    task.timing.front().wcet = 60ms;
    CHECK_THROWS_WITH_AS(require_feasible(system, {}), doctest::Contains("`require_agreement`"),
                         Infeasible);
}

}  // namespace haof::test
