#include "simulation/modelled_board.hpp"

#include "control/ambient.hpp"
#include "control/monitor.hpp"

namespace haof {

ModelledBoard::ModelledBoard(System system, Instant now)
    : system_(std::move(system)),
      heat_(system_, idle_usage(system_)),
      last_tally_(Tally::empty(system_, now)) {}

BoardReading ModelledBoard::read(const Tally& tally) {
    const std::vector<Usage> usage = usage_between(last_tally_, tally);
    heat_.advance(system_, usage, tally.at - last_tally_.at);
    last_tally_ = tally;

    BoardReading reading{.rt_throttle = system_.rt_throttle};
    reading.cores.reserve(system_.cores.size());
    double watts = 0;
    for (CoreIndex core = 0; core < system_.cores.size(); ++core) {
        const double kelvin = system_.ambient.value + system_.cores[core].extra_kelvin +
                              sensed_rise_kelvin(system_, heat_, core);
        reading.cores.push_back({.temperature = Kelvin{kelvin}});
        watts += core_watts(cluster_of(system_, core), usage[core]);
    }
    reading.cpu_watts = watts;
    return reading;
}

}  // namespace haof
