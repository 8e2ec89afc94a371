#pragma once

#include "config/config.hpp"
#include "control/reading.hpp"
#include "schedule/tally.hpp"

namespace haof {

/// The hardware under the daemon, real or emulated.
class Board {
public:
    virtual ~Board() = default;

    /// For the control thread, and may be slow. It also repairs settings that something else
    /// has changed.
    virtual BoardReading read(const Tally& tally) = 0;

    /// Tells the board of the tasks that a reload brings. It says whether its next reading may
    /// differ for their sake, in which case that should be taken before they are planned.
    virtual bool prepare_for(const Config& /*config*/) { return false; }

    /// For the dispatch thread, and never waits. `domain` is as in frequency_domains().
    virtual void set_step(CoreIndex domain, StepIndex step) = 0;

    /// The CPU of this machine that runs the core's tasks.
    [[nodiscard]] virtual Cpu host_cpu(CoreIndex core) const = 0;
};

}  // namespace haof
