// The text of the phase file. Its times are relative to the moment of writing, which it dates by
// both the boot clock and the wall clock:
//
//     haof phases 1
//     written <boot id> <boot clock, ns> <wall clock, ns>
//     released_until <ns>                      (left out after a clean stop)
//     task <release, ns> <period, ns> <name>   (one line for each task)
//     end
#pragma once

#include <string>
#include <string_view>

#include "control/phase.hpp"

namespace haof::inline control {

/// One moment, on each of the clocks.
struct ClockReading {
    std::string boot_id;
    Instant monotonic;
    Nanos since_boot{};  ///< which goes on while the machine is suspended
    Nanos wall{};
};

std::string format_phases(const Phases& phases, const ClockReading& now);

/// Returns the phases on the present monotonic clock. The time since writing is taken from the boot
/// clock within one boot, and otherwise from the wall clock. Throws InputError, with the reason, if
/// the text is corrupt or the wall clock has not gone forward.
Phases parse_phases(std::string_view text, const ClockReading& now);

}  // namespace haof::control
