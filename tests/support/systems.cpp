#include "support/systems.hpp"

namespace haof::test {

System small_system(int cores, bool shared_frequency) {
    Cluster cluster{
        .name = "small",
        .sensor = "small-therm",
        .shared_frequency = shared_frequency,
        .steps = {{{500'000}, 0.8, 0.5}, {{750'000}, 0.9, 1.0}, {{1'000'000}, 1.0, 2.0}},
        .idle_watts = 0.1,
        .core_kelvin_per_watt = 2,
        .core_time_constant = 1s};
    System system;
    for (Cpu cpu = 0; cpu < cores; ++cpu) {
        cluster.cpus.push_back(cpu);
        system.cores.push_back({.cpu = cpu});
    }
    system.profile = {.name = "small",
                      .regular_frequency = {750'000},
                      .package = {.kelvin_per_watt = 4, .time_constant = 60s},
                      .clusters = {cluster}};
    return system;
}

Task& add_task(System& system, std::string name, Nanos wcet, Nanos period) {
    return system.tasks.emplace_back(
        Task{.name = std::move(name),
             .period = period,
             .deadline = period,
             .timing = std::vector<Timing>(system.profile.clusters.size(), Timing{wcet}),
             .repeatable = true});
}

Plan spread_at_top_step(const System& system) {
    Plan plan;
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const CoreIndex core = task % system.cores.size();
        plan.tasks.push_back(
            {RedundancyMode::single, {{core, cluster_of(system, core).top_step()}}});
    }
    return plan;
}

}  // namespace haof::test
