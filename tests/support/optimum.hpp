// Finds the best plan of a tiny system by exhaustive search. Tests and benchmarks check haof+ and
// the upper bound against it.
#pragma once

#include <optional>

#include "model/system.hpp"

namespace haof::test {

/// Returns the longest MTTF of any plan that breaks no rule and stays within max_temperature, or
/// std::nullopt if there is none. It shares no code with the planners, and takes seconds for three
/// tasks.
std::optional<Seconds> optimum_by_enumeration(const System& system);

}  // namespace haof::test
