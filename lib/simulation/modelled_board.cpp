#include "simulation/modelled_board.hpp"

#include "control/monitoring/ambient.hpp"
#include "control/monitoring/monitor.hpp"

namespace haof::inline simulation {

ModelledBoard::ModelledBoard(System system, Instant now)
    : system_(std::move(system)),
      heat_(system_, idle_usage(system_)),
      last_counters_(Counters::empty(system_, now)) {}

BoardReading ModelledBoard::read(const Counters& counters) {
    const std::vector<Usage> usage = usage_between(last_counters_, counters);
    heat_.advance(system_, usage, counters.at - last_counters_.at);
    last_counters_ = counters;

    BoardReading reading{.rt_throttle = system_.rt_throttle};
    reading.cores.reserve(system_.cores.size());
    double watts = 0;
    for (CoreIndex core = 0; core < system_.cores.size(); ++core) {
        const double kelvin = system_.ambient.value + system_.cores[core].sensor_offset_kelvin +
                              sensed_rise_kelvin(system_, heat_, core);
        reading.cores.push_back({.temperature = Kelvin{kelvin}});
        watts += core_watts(cluster_of(system_, core), usage[core]);
    }
    reading.cpu_watts = watts;
    return reading;
}

}  // namespace haof::simulation
