// A quarantine that the daemon imposed, and the text in which the history keeps it. That text is
// the core's `quarantine_reason`, so it is stored wherever the wear is, and a user can read it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline control {

struct Conviction {
    std::string evidence;
    int number = 1;  ///< counts the core's convictions since it was last cleared
    /// The core's CoreWear::observed at its retrial. That clock neither jumps nor starts again.
    Seconds retrial_at{};
};

/// Returns how long a core stays out after its conviction of that number.
Seconds quarantine_time(int number);

/// Returns a conviction with its time of retrial. `observed` is the core's observed time at the
/// conviction.
Conviction convict(std::string evidence, int number, Seconds observed);

std::string reason_for(const Conviction& conviction);

/// Returns the conviction in a stored reason, or std::nullopt if an operator gave the reason.
/// Version 0.1.0 stored no time for a retrial, so its convictions count as first ones, made at
/// `observed`.
std::optional<Conviction> conviction_in(std::string_view reason, Seconds observed);

}  // namespace haof::control
