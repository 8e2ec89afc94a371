// Simulates a static schedule under chosen faults, as an independent oracle for the tree analysis.

#pragma once

#include <functional>

#include "design/schedules/schedule.hpp"

namespace haof::test {

/// Says whether the run of a job that a processor starts at a time is faulty.
using FaultOracle = std::function<bool(design::JobIndex, design::ProcessorIndex, Nanos)>;

/// Runs one hyper-period as each processor's scheduler would, by the clock, and says whether every
/// job succeeded by its deadline. It has no code in common with the tree analysis.
bool execute(const design::Problem& problem, const design::Schedule& schedule,
             const FaultOracle& is_faulty);

}  // namespace haof::test
