#include "bench/synthetic.hpp"

#include <algorithm>
#include <numeric>

#include "files/load.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;

Task drawn_task(Rng& rng, std::string name, Periods periods) {
    const Nanos period = periods.shortest + static_cast<int>(rng.below(101)) * 1ms;
    return {.name = std::move(name),
            .period = period,
            .deadline = period,
            .vulnerability = rng.uniform(),
            .coverage = 1,
            .repeatable = true};
}

struct Table2Row {
    const char* name;
    Nanos on_a57;
    Nanos on_denver;
    Cpu home;
};

constexpr std::array<Table2Row, 10> table2{{{"crc", 75ms, 30ms, 3},
                                            {"dijkstra", 64ms, 47ms, 1},
                                            {"jpeg", 33ms, 24ms, 3},
                                            {"qsort", 69ms, 49ms, 1},
                                            {"stringsearch", 3ms, 2ms, 1},
                                            {"susan", 78ms, 52ms, 3},
                                            {"blowfish", 55ms, 26ms, 1},
                                            {"patricia", 16ms, 12ms, 1},
                                            {"bitcount", 210ms, 124ms, 1},
                                            {"sha", 72ms, 40ms, 3}}};

}  // namespace

double between(Rng& rng, double low, double high) {
    return low + (high - low) * rng.uniform();
}

System table2_on_tx2(Rng& rng, const std::vector<Cpu>& cpus, Periods periods) {
    System system{.profile = builtin_profile("jetson-tx2"), .ambient = Kelvin::from_celsius(60)};
    for (const Cpu cpu : cpus) {
        const bool a57 = std::ranges::count(system.profile.clusters[0].cpus, cpu) > 0;
        system.cores.push_back({.cpu = cpu, .cluster = a57 ? 0U : 1U});
    }
    for (const Table2Row& row : table2) {
        Task& task = system.tasks.emplace_back(drawn_task(rng, row.name, periods));
        task.timing = {{row.on_a57}, {row.on_denver}};
        task.home = row.home;
    }
    return system;
}

System drawn_tasks_on_a8(Rng& rng, std::size_t cores, std::size_t tasks, double load,
                         Periods periods) {
    const std::size_t built_in = std::min<std::size_t>(cores, 8);
    System system{.profile = builtin_profile("a8-" + std::to_string(built_in)),
                  .soft_errors = {.rate_per_s = 1e-8},
                  .ambient = Kelvin::from_celsius(45),
                  .mttr_ratio = 10};
    system.profile.package.kelvin_per_watt *=
        static_cast<double>(built_in) / static_cast<double>(cores);
    std::vector<Cpu>& cpus = system.profile.clusters[0].cpus;
    cpus.resize(cores);
    std::iota(cpus.begin(), cpus.end(), 0);
    for (const Cpu cpu : cpus) {
        system.cores.push_back({.cpu = cpu});
    }

    std::vector<double> weights(tasks);
    std::ranges::generate(weights, [&] { return between(rng, 1, 5); });
    const double load_per_weight =
        load * static_cast<double>(cores) / std::reduce(weights.begin(), weights.end());
    for (const double weight : weights) {
        Task& task = system.tasks.emplace_back(
            drawn_task(rng, "t" + std::to_string(system.tasks.size()), periods));
        task.timing = {
            {std::chrono::ceil<std::chrono::milliseconds>(task.period * weight * load_per_weight)}};
    }
    return system;
}

void set_coverage(System& system, double coverage) {
    for (Task& task : system.tasks) {
        task.coverage = coverage;
    }
}

}  // namespace haof::bench
