#include "schedule/edf.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "schedule/feasibility.hpp"
#include "support/skip.hpp"
#include "support/systems.hpp"

using namespace haof;
using namespace haof::test;

namespace {

/// Runs EDF a nanosecond at a time from a common release.
bool meets_deadlines_when_run(const std::vector<Demand>& demands, Nanos length) {
    std::vector<std::pair<Nanos, Nanos>> pending;  // deadline and work left
    for (Nanos now{}; now < length; ++now) {
        for (const Demand& demand : demands) {
            if (now % demand.period == 0ns) {
                pending.emplace_back(now + demand.deadline, demand.work);
            }
        }
        const auto first = std::ranges::min_element(pending);
        if (first == pending.end()) {
            continue;
        }
        if (first->first <= now) {
            return false;
        }
        if (--first->second == 0ns) {
            pending.erase(first);
        }
    }
    return true;
}

std::string breach(const System& system, std::vector<Assignment> tasks) {
    return broken_rule(system, {std::move(tasks)}).value_or("");
}

}  // namespace

TEST_CASE("the EDF test agrees with SchedCAT on its 1,000 sets") {
    const auto folder = reference_data();
    if (!folder) {
        return;
    }
    std::ifstream file{*folder / "edf" / "vectors.txt"};
    int sets = 0;
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with('#')) {
            continue;
        }
        std::istringstream fields{line};
        bool schedulable = false;
        std::int64_t first_miss = 0;
        std::size_t count = 0;
        fields >> schedulable >> first_miss >> count;
        std::vector<Demand> demands;
        for (std::int64_t work = 0, deadline = 0, period = 0;
             fields >> work >> deadline >> period;) {
            demands.push_back({work * 1us, deadline * 1us, period * 1us});
        }
        CAPTURE(line);
        REQUIRE(demands.size() == count);
        CHECK(edf_schedulable(demands) == schedulable);
        ++sets;
    }
    CHECK(sets == 1000);
}

TEST_CASE("the EDF test agrees with running the schedule") {
    std::array<int, 2> verdicts{};
    for (std::uint64_t seed = 1; seed <= 3000; ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        std::vector<Demand> demands(rng.between(1, 5));
        for (Demand& demand : demands) {
            constexpr std::array periods{4, 6, 10, 12, 15, 20, 30};
            const int period = periods[rng.index(periods.size())];
            demand = {Nanos{rng.between(1, period / 2)}, Nanos{rng.between(2, period + 5)},
                      Nanos{period}};
        }
        // An overload gains at least 1 ns every 60, so it passes any deadline within this time.
        const bool expected = meets_deadlines_when_run(demands, 60 * 40ns);
        CHECK(edf_schedulable(demands) == expected);
        ++verdicts[expected ? 1 : 0];
    }
    CHECK(std::ranges::min(verdicts) > 1000);
}

TEST_CASE("a full core is told from one that is a nanosecond over") {
    std::vector<Demand> demands{
        {100ms, 300ms, 300ms}, {140ms, 400ms, 400ms}, {190ms, 600ms, 600ms}};
    CHECK(edf_schedulable(demands));
    demands[2].work += 1ns;
    CHECK(!edf_schedulable(demands));
}

TEST_CASE("work that comes once counts until its deadline only") {
    CHECK(edf_schedulable(std::vector<Demand>{{5ms, 10ms, 10ms}, {10ms, 20ms, aperiodic}}));
    CHECK(!edf_schedulable(std::vector<Demand>{{5ms, 10ms, 10ms}, {11ms, 20ms, aperiodic}}));
}

TEST_CASE("every run reserves its time and the overhead, the spare beside the first copy") {
    System system = small_system(2);
    add_task(system, "t", 100ms, 1s);
    const auto reserved = [&](const Assignment& assignment) {
        Nanos total{};
        for (const Demand& demand : reservations(system, {{assignment}}, 0)) {
            total += demand.work;
        }
        return total;
    };
    CHECK(reserved({RedundancyMode::single, {{0, 0}}}) == 200'500us);
    CHECK(reserved({RedundancyMode::retry, {{0, 2}}}) == 2 * 100'500us);
    CHECK(reserved({RedundancyMode::vote, {{0, 2}, {0, 2}}}) == 3 * 100'500us);
    CHECK(reserved({RedundancyMode::triplicate, {{1, 2}, {0, 2}, {1, 2}}}) == 100'500us);
}

TEST_CASE("real-time throttling counts only where a busy spell can reach it") {
    System system = small_system(1);
    system.rt_throttle = {950ms, 1s};
    const Demand urgent{1ms, 10ms, 10ms};
    CHECK(fits_one_core(system, std::vector<Demand>{urgent, {100ms, 10s, 10s}}));
    CHECK(!fits_one_core(system, std::vector<Demand>{urgent, {1s, 10s, 10s}}));
    CHECK(fits_one_core(system, std::vector<Demand>{{10ms, 100ms, 100ms}, {1s, 10s, 10s}}));
}

TEST_CASE("each broken rule is named") {
    using doctest::Contains;
    System system = small_system(2, true);
    add_task(system, "a", 300ms, 1s);
    add_task(system, "b", 200ms, 1s);
    const Assignment a{RedundancyMode::single, {{0, 2}}};
    const auto check = [&](const Assignment& b, const char* expected) {
        CHECK(breach(system, {a, b}).c_str() == Contains(expected));
    };
    CHECK(breach(system, {a, {RedundancyMode::vote, {{0, 2}, {0, 2}}}}).empty());
    check({RedundancyMode::duplicate, {{0, 2}}}, "needs 2");
    check({RedundancyMode::vote, {{0, 2}, {1, 2}}}, "one core and one frequency");
    check({RedundancyMode::single, {{1, 1}}}, "has one frequency");
    system.max_utilization = 0.9;
    check({RedundancyMode::vote, {{0, 2}, {0, 2}}}, "over max_utilization");
    system.tasks[0].deadline = system.tasks[1].deadline = 400ms;
    check(a, "'a' and 'b' can miss a deadline on cpu 0");
    system.min_frequency = {750'000};
    check({RedundancyMode::single, {{1, 0}}}, "limited to between 750 MHz");
    system.tasks[1].forced_mode = RedundancyMode::retry;
    check(a, "forces retry");
    system.tasks[1].repeatable = false;
    check({RedundancyMode::retry, {{1, 2}}}, "not repeatable");
}
