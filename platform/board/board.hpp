// Defines the interface between the daemon and the hardware. LinuxBoard controls a real board,
// ObservedBoard only watches one, and EmulatedBoard models one.
#pragma once

#include "config/config.hpp"
#include "control/reading.hpp"
#include "schedule/counters.hpp"

namespace haof::inline board {

/// Stands for the hardware under the daemon, real or emulated.
class Board {
public:
    virtual ~Board() = default;

    /// Reads the sensors and limits, and repairs settings that something else has changed. The
    /// control thread calls it, and it may be slow.
    virtual BoardReading read(const Counters& counters) = 0;

    /// Tells the board of the tasks that a reload brings. Returns whether its next reading may
    /// differ for their sake, in which case that reading should be taken before they are planned.
    virtual bool prepare_for(const Config& /*config*/) { return false; }

    /// Sets a domain's frequency step. The dispatch thread calls it, so it never waits. `domain` is
    /// numbered as in frequency_domains().
    virtual void set_step(CoreIndex domain, StepIndex step) = 0;

    /// Returns the CPU of this machine that runs the core's tasks.
    [[nodiscard]] virtual Cpu host_cpu(CoreIndex core) const = 0;
};

}  // namespace haof::board
