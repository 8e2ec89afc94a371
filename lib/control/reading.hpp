// One reading of the board's sensors and limits. A real board and a modelled one both give the
// control loop this value.
#pragma once

#include <optional>
#include <vector>

#include "control/records.hpp"

namespace haof::inline control {

struct CoreReading {
    bool usable = true;  ///< online, and open to our tasks
    StepIndex floor_step = 0;
    StepIndex ceiling_step = std::numeric_limits<StepIndex>::max();
    std::optional<Kelvin> temperature;

    /// The share of the time since the last reading that the kernel counted as busy, other programs
    /// included.
    std::optional<double> busy_share;
    /// The step that the core is at, if another governor chooses it.
    std::optional<StepIndex> foreign_step;
};

/// The board at one moment.
struct BoardReading {
    std::vector<CoreReading> cores;  ///< by CoreIndex
    std::optional<double> cpu_watts;
    std::optional<RtThrottle> rt_throttle;
    Nanos measured_overhead{};  ///< for System::measured_overhead
    FluxReading flux;           ///< empty if nothing reports a flux
    std::vector<Event> events;  ///< what was noticed or repaired since the last reading
};

}  // namespace haof::control
