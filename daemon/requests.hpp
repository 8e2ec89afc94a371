#pragma once

#include <string_view>

#include "control/controller.hpp"

namespace haof {

/// Carries out a request that changes something: "core out CPU [REASON]" or "core in CPU".
/// Throws InputError for any other, and for a client that is not `privileged`.
void carry_out(std::string_view request, bool privileged, Controller& controller, Instant now);

}  // namespace haof
