// Measures the two times that Huang et al. publish: that of one tree analysis, and that of a
// search.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/format.hpp"
#include "bench/design/benchmarks.hpp"
#include "design/search/explore.hpp"
#include "posix/threads.hpp"
#include "unit/design/random_problems.hpp"

namespace haof::bench {
namespace {

using namespace design;

struct Scheduled {
    Problem problem;
    Schedule schedule;
};

/// Draws a schedule of the size of the paper's decoder: 13 tasks in 35 slots on four processors.
Scheduled drawn_schedule(Scheme scheme, Rng& rng) {
    while (true) {
        Scheduled one{
            unroll(test::random_application({.tasks = 13, .platform = {2, 2}, .deadline = 6}, rng),
                   {scheme})};
        one.schedule = schedule_of(one.problem, test::random_design(one.problem, rng));
        if (one.schedule.slots.size() == 35 &&
            lateness_of(one.problem, one.schedule) == Seconds{}) {
            return one;
        }
    }
}

/// Returns the time that the slowest schedule took to analyse.
Seconds time_trees(const std::vector<Scheduled>& cases, std::size_t faults) {
    std::vector<std::function<void()>> jobs;
    double widest = 0;
    for (const Scheduled& one : cases) {
        jobs.emplace_back([&one, faults] {
            benchmark::DoNotOptimize(analyse_tree(one.problem, one.schedule, {faults}));
        });
        const auto [low, high] = analyse_tree(one.problem, one.schedule, {faults});
        widest = std::max(widest, (high - low) / high);
    }
    const std::vector<Seconds> times = cpu_times(jobs, 1);
    fmt::print("{:<7} {:6} {:>9} {:>9} {:15.2g}\n",
               scheme_names[static_cast<std::size_t>(cases.front().problem.rules.scheme)], faults,
               readable(std::reduce(times.begin(), times.end()) / times.size()),
               readable(std::ranges::max(times)), widest);
    return std::ranges::max(times);
}

void tree_speed(Targets& targets) {
    fmt::print("scheme  faults      mean   slowest  widest interval, of its top\n");
    Rng rng{1};
    Seconds slowest{};
    for (const Scheme scheme : {Scheme::static_priority, Scheme::flexible_slack}) {
        std::vector<Scheduled> cases;
        std::generate_n(std::back_inserter(cases), 30, [&] { return drawn_schedule(scheme, rng); });
        time_trees(cases, 1);
        slowest = std::max(slowest, time_trees(cases, 3));
        time_trees(cases, 5);
    }
    targets.at_most("milliseconds for the slowest 35 slots with 3 faults", 1e3 * slowest.count(),
                    1);
}

Seconds time_search(std::size_t tasks, std::size_t thread_count) {
    Rng rng{2};
    const Problem problem =
        unroll(test::random_application({.tasks = tasks, .platform = {2, 2}, .deadline = 10}, rng),
               {Scheme::voting});
    const ParallelFor loop = on_threads(thread_count);
    const auto start = std::chrono::steady_clock::now();
    const Exploration found = explore(problem, {.population = 100, .generations = 1000}, loop);
    const Seconds time = std::chrono::steady_clock::now() - start;
    fmt::print("{:5} {:8} {:>10} {:18}\n", tasks, loop.threads, readable(time), found.front.size());
    return time;
}

void search_speed(Targets& targets) {
    fmt::print("\ntasks  threads  wall time  designs on the front\n");
    time_search(13, 1);
    time_search(50, 1);
    time_search(100, 1);
    targets.at_most("seconds for 1,000 generations of 100 designs of 100 tasks, on all cores",
                    time_search(100, 0).count(), 8);
}

}  // namespace

void explore_speed(Targets& targets) {
    tree_speed(targets);
    search_speed(targets);
}

}  // namespace haof::bench
