#pragma once

#include <optional>
#include <vector>

#include "control/records.hpp"

namespace haof {

struct CoreReading {
    bool usable = true;  ///< online, and open to our tasks
    StepIndex floor_step = 0;
    StepIndex ceiling_step = std::numeric_limits<StepIndex>::max();
    std::optional<Kelvin> temperature;

    /// The kernel's account of all work since the last reading, other programs' included.
    std::optional<double> busy_share;
    /// The step that the core is at, where something else chooses it.
    std::optional<StepIndex> foreign_step;
};

/// The board at one moment.
struct BoardReading {
    std::vector<CoreReading> cores;  ///< by CoreIndex
    std::optional<double> cpu_watts;
    std::optional<RtThrottle> rt_throttle;
    Nanos measured_overhead{};  ///< for System::measured_overhead
    FluxReading flux;           ///< empty where nothing reports it
    std::vector<Event> events;  ///< what was noticed or repaired since the last reading
};

}  // namespace haof
