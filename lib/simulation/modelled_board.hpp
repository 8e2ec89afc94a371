// A board that exists only as its profile. The simulator, the scenario tests and `haofd --emulate`
// read their temperatures from it.
#pragma once

#include "control/reading.hpp"
#include "model/heat.hpp"
#include "schedule/counters.hpp"

namespace haof::inline simulation {

/// The board starts idle and in thermal equilibrium, and then heats with the work that the
/// dispatcher counts.
class ModelledBoard {
public:
    ModelledBoard(System system, Instant now);

    void set_ambient(Kelvin ambient) { system_.ambient = ambient; }

    /// Advances the heat model to the counters' time, and returns what the sensors read then.
    BoardReading read(const Counters& counters);

private:
    System system_;
    HeatState heat_;
    Counters last_counters_;
};

}  // namespace haof::simulation
