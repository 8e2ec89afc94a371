#include "board/linux/capacity.hpp"

#include <algorithm>
#include <numeric>

#include "control/planning/active_set.hpp"

namespace haof::inline board {
namespace {

/// This many halvings find the overhead to within a 64th of the measured one.
constexpr int overhead_halvings = 6;

}  // namespace

bool tasks_fit(const System& system, const BoardReading& reading) {
    System limited = system;
    limited.rt_throttle = reading.rt_throttle;
    limited.measured_overhead = reading.measured_overhead;
    ActiveSet active{.tasks = IndexedVector<ActiveIndex, TaskIndex>(system.tasks.size())};
    std::iota(active.tasks.begin(), active.tasks.end(), 0);
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        limited.cores[core].floor_step = reading.cores[core].floor_step;
        limited.cores[core].ceiling_step = reading.cores[core].ceiling_step;
        if (reading.cores[core].usable) {
            active.cores.push_back(core);
        }
    }
    return !active.cores.empty() && has_feasible_plan(active.part_of(limited));
}

std::vector<CoreIndex> cores_to_switch_on(const Config& config, BoardReading reading,
                                          std::vector<CoreIndex> offline, bool capped) {
    if (!capped || config.cores_named) {
        return offline;
    }
    std::ranges::stable_sort(offline, std::greater{}, [&](CoreIndex core) {
        const Cluster& cluster = cluster_of(config.system, core);
        return cluster.steps[std::min(reading.cores[core].ceiling_step, cluster.top_step())]
            .frequency;
    });
    std::size_t needed = 0;
    while (needed < offline.size() && !tasks_fit(config.system, reading)) {
        reading.cores[offline[needed++]].usable = true;
    }
    offline.resize(needed);
    std::ranges::sort(offline);
    return offline;
}

Nanos affordable_overhead(const System& system, BoardReading reading) {
    const auto fits_with = [&](Nanos overhead) {
        reading.measured_overhead = overhead;
        return tasks_fit(system, reading);
    };
    Nanos enough_room{};
    Nanos too_much = reading.measured_overhead;
    if (fits_with(too_much) || !fits_with(enough_room)) {
        return too_much;
    }
    for (int halving = 0; halving < overhead_halvings; ++halving) {
        const Nanos middle = (enough_room + too_much) / 2;
        (fits_with(middle) ? enough_room : too_much) = middle;
    }
    return enough_room;
}

}  // namespace haof::board
