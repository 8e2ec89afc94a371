// The values that describe fault injection. An upset is a single-event upset: one bit that flips,
// as when a particle strikes.
#pragma once

#include <cstdint>

#include "base/units.hpp"
#include "math/rng.hpp"

namespace haof::inline injection {

enum class UpsetTarget : std::uint8_t { registers, memory };

/// One bit to be flipped in a run.
struct Upset {
    Nanos after{};  ///< of the run's CPU time
    UpsetTarget target = UpsetTarget::registers;
    std::uint64_t seed = 0;  ///< chooses the thread and the bit

    /// Draws an upset at a uniformly random moment of a run that computes for `span`.
    static Upset drawn(Rng& random, Nanos span, UpsetTarget target) {
        return {Nanos{random() % (span.count() + 1)}, target, random()};
    }
};

/// What became of an upset. A run can end before it is due.
struct UpsetReport {
    bool flipped = false;
    int error = 0;  ///< the errno, where the kernel refused
};

/// The test option that makes the daemon flip bits in its own runs.
struct LiveInjection {
    double share = 0;  ///< of the jobs
    std::uint64_t seed = 1;
};

/// What live injection has done so far.
struct InjectionCounts {
    std::uint64_t flips = 0;
    std::uint64_t stray_faults = 0;  ///< of runs that no flip could have reached
    int error = 0;                   ///< why the kernel refused a flip
};

}  // namespace haof::injection
