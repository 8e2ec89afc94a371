// The schedulability test for earliest-deadline-first (EDF) scheduling on one core. The planners
// and the dispatcher both use it.
#pragma once

#include <span>

#include "base/units.hpp"

namespace haof::inline schedule {

/// Work that arrives every `period` and is due `deadline` later, which may exceed the period.
struct Demand {
    Nanos work{};
    Nanos deadline{};
    Nanos period{};
};

/// The period of work that arrives only once.
inline constexpr Nanos aperiodic = Nanos::max();

double utilization(std::span<const Demand> demands);

/// Returns whether EDF meets every deadline on one core, by quick processor-demand analysis (Zhang
/// and Burns, 2009). It allocates nothing. It is exact, except that it refuses a set that it cannot
/// decide within `max_rounds` passes over the demands, which happens only at a load next to 1.
bool edf_schedulable(std::span<const Demand> demands, int max_rounds = 1'000'000);

}  // namespace haof::schedule
