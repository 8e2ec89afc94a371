#include "unit/policy/random_system.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <utility>

namespace haof::test {
namespace {

Cluster random_cluster(TestRng& rng, std::size_t number) {
    Cluster cluster{.name = "cluster" + std::to_string(number),
                    .shared_frequency = rng.chance(0.5),
                    .idle_watts = 0.05,
                    .core_kelvin_per_watt = rng.real(0.5, 6)};
    OperatingPoint step{{rng.between(300, 800) * 1000}, rng.real(0.7, 0.9), rng.real(0.1, 0.4)};
    for (int steps = rng.between(1, 6); steps > 0; --steps) {
        cluster.steps.push_back(step);
        step = {{step.frequency.value + rng.between(100, 400) * 1000},
                step.volts + rng.real(0, 0.08),
                step.busy_watts + rng.real(0.02, 0.5)};
    }
    return cluster;
}

void add_random_cores(System& system, TestRng& rng, ClusterIndex index) {
    Cluster& cluster = system.profile.clusters[index];
    const double sensor_offset_kelvin = rng.chance(0.3) ? rng.real(0, 25) : 0;
    for (int cores = rng.between(1, 3); cores > 0; --cores) {
        Core core{.cpu = static_cast<Cpu>(2 * system.cores.size() + 1),
                  .cluster = index,
                  .damage = rng.chance(0.3) ? rng.real(0, 2) : 0,
                  .sensor_offset_kelvin = sensor_offset_kelvin};
        if (rng.chance(0.1)) {
            core.floor_step = rng.index(cluster.steps.size());
        } else if (rng.chance(0.1)) {
            core.ceiling_step = rng.index(cluster.steps.size());
        }
        cluster.cpus.push_back(core.cpu);
        system.cores.push_back(core);
    }
}

void add_random_task(System& system, TestRng& rng, double typical_load) {
    const Nanos period = rng.between(20, 900) * 1ms;
    const auto share_of = [](Nanos time, double share) {
        return std::chrono::ceil<Nanos>(time * share);
    };
    Task& task = add_task(system, "t" + std::to_string(system.tasks.size()),
                          share_of(period, typical_load * rng.real(0.1, 1.9)), period);
    for (Timing& timing : task.timing) {
        timing.wcet = share_of(timing.wcet, rng.real(0.6, 1.4));
    }
    if (rng.chance(0.1)) {
        const std::vector<OperatingPoint>& steps = system.profile.clusters.front().steps;
        Timing& timing = task.timing.front();
        timing.measured.push_back(
            {steps[rng.index(steps.size())].frequency, share_of(timing.wcet, rng.real(0.8, 2))});
    }
    task.deadline = rng.chance(0.3) ? share_of(period, rng.real(0.4, 1.3)) : period;
    task.vulnerability = rng.chance(0.1) ? 0 : rng.real(0, 1);
    task.coverage = std::clamp(rng.real(-0.5, 2), 0.0, 1.0);
    task.typical_share = rng.chance(0.3) ? rng.real(0.2, 1) : 1;
    task.repeatable = rng.chance(0.8);
    if (task.repeatable && rng.chance(0.2)) {
        task.forced_mode = all_modes[rng.index(all_modes.size())];
    }
    if (rng.chance(0.2)) {
        task.home = system.cores[rng.index(system.cores.size())].cpu;
    }
}

Cluster tx2_cluster(std::string name, std::vector<Cpu> cpus, const std::array<double, 12>& watts) {
    Cluster cluster{.name = std::move(name),
                    .cpus = std::move(cpus),
                    .shared_frequency = true,
                    .idle_watts = 0.038,
                    .core_kelvin_per_watt = 0.5};
    for (int step = 0; step < 12; ++step) {
        cluster.steps.push_back({{345'600 + 153'600 * step}, 0.7 + 0.4 * step / 11, watts[step]});
    }
    return cluster;
}

}  // namespace

System random_system(TestRng& rng) {
    System system;
    system.profile = {.regular_frequency = {rng.between(500, 1500) * 1000},
                      .package = {.kelvin_per_watt = rng.real(0, 5), .other_watts = 1}};
    for (int clusters = rng.between(1, 3); clusters > 0; --clusters) {
        system.profile.clusters.push_back(random_cluster(rng, system.profile.clusters.size()));
        add_random_cores(system, rng, system.profile.clusters.size() - 1);
    }
    const int tasks = rng.between(0, 14);
    const double load = rng.real(0.05, 0.7) * static_cast<double>(system.cores.size());
    for (int i = 0; i < tasks; ++i) {
        add_random_task(system, rng, std::min(load / tasks, 0.3));
    }
    system.soft_errors.rate_per_s = rng.chance(0.1) ? 0 : std::pow(10, rng.real(-13, -3));
    system.ambient = Kelvin::from_celsius(rng.real(10, 60));
    system.clock = rng.chance(0.2) ? MttfClock::busy : MttfClock::calendar;
    system.max_temperature = {system.ambient.value + (rng.chance(0.3) ? rng.real(5, 25) : 100)};
    system.min_frequency = {rng.chance(0.2) ? rng.between(400, 1500) * 1000 : 0};
    if (rng.chance(0.3)) {
        system.rt_throttle = {950ms, 1s};
    }
    for (Task& task : system.tasks) {
        task.require_agreement =
            task.repeatable && rng.chance(0.05) &&
            compares_results(task.forced_mode.value_or(RedundancyMode::duplicate));
    }
    return system;
}

void for_random_systems(const std::function<void(const System&, const PolicyOptions&)>& check,
                        int count) {
    count = scaled(count);
    int feasible = 0;
    for (std::uint64_t seed = 1; std::cmp_less_equal(seed, count); ++seed) {
        CAPTURE(seed);
        TestRng rng{seed};
        const System system = random_system(rng);
        if (has_feasible_plan(system)) {
            ++feasible;
            check(system, {.initial = static_cast<InitialAssignment>(rng.index(4)),
                           .seed = seed,
                           .effort = 0.01});
        }
    }
    CHECK(3 * feasible > 2 * count);
}

System tx2_with_table2(std::initializer_list<Cpu> cpus, Nanos period) {
    System system;
    system.profile = {.housekeeping_cpu = 0,
                      .regular_frequency = {1'113'600},
                      .package = {.kelvin_per_watt = 3.3, .other_watts = 1.3},
                      .clusters = {tx2_cluster("a57", {0, 3, 4, 5},
                                               {0.194, 0.218, 0.251, 0.292, 0.343, 0.402, 0.469,
                                                0.546, 0.632, 0.727, 0.831, 0.943}),
                                   tx2_cluster("denver", {1, 2},
                                               {0.302, 0.317, 0.35, 0.405, 0.479, 0.574, 0.689,
                                                0.824, 0.98, 1.155, 1.351, 1.567})}};
    for (const Cpu cpu : cpus) {
        system.cores.push_back({.cpu = cpu, .cluster = cpu == 1 || cpu == 2 ? 1U : 0U});
    }
    struct Row {
        const char* name;
        Nanos a57;
        Nanos denver;
    };
    for (const Row& row : {Row{"crc", 75ms, 30ms},
                           {"dijkstra", 64ms, 47ms},
                           {"jpeg", 33ms, 24ms},
                           {"qsort", 69ms, 49ms},
                           {"stringsearch", 3ms, 2ms},
                           {"susan", 78ms, 52ms},
                           {"blowfish", 55ms, 26ms},
                           {"patricia", 16ms, 12ms},
                           {"bitcount", 210ms, 124ms},
                           {"sha", 72ms, 40ms}}) {
        Task& task = add_task(system, row.name, row.a57, period);
        task.timing.back().wcet = row.denver;
        task.coverage = 1;
    }
    return system;
}

}  // namespace haof::test
