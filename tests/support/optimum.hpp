#pragma once

#include <optional>

#include "model/system.hpp"

namespace haof::test {

/// The longest MTTF of any plan that breaks no rule and stays within max_temperature, found by
/// trying them all. It shares nothing with the planners, and takes seconds for three tasks.
std::optional<Seconds> optimum_by_enumeration(const System& system);

}  // namespace haof::test
