// A board that exists only as its profile. The simulator, the scenario tests and `haofd --emulate`
// read their temperatures from it.
#pragma once

#include "control/reading.hpp"
#include "model/heat.hpp"
#include "schedule/tally.hpp"

namespace haof {

/// The board starts idle and in thermal equilibrium, and then heats with the work that the
/// dispatcher counts.
class ModelledBoard {
public:
    ModelledBoard(System system, Instant now);

    void set_ambient(Kelvin ambient) { system_.ambient = ambient; }

    /// Advances the heat model to the counters' time, and returns what the sensors read then.
    BoardReading read(const Tally& tally);

private:
    System system_;
    HeatState heat_;
    Tally last_tally_;
};

}  // namespace haof
