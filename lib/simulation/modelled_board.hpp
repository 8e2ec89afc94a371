#pragma once

#include "control/reading.hpp"
#include "model/heat.hpp"
#include "schedule/tally.hpp"

namespace haof {

/// The sensors of a board that exists only as its profile. It starts settled and idle, and then
/// heats with the work that the dispatcher reports.
class ModelledBoard {
public:
    ModelledBoard(System system, Instant now);

    void set_ambient(Kelvin ambient) { system_.ambient = ambient; }

    /// The board at the tally's time.
    BoardReading read(const Tally& tally);

private:
    System system_;
    HeatState heat_;
    Tally last_tally_;
};

}  // namespace haof
