#pragma once

#include <optional>
#include <string_view>

#include "model/units.hpp"

namespace haof {

/// Sends lines such as "READY=1" to the service manager, if there is one. libsystemd has no
/// static form, and its protocol is one datagram.
void notify_manager(std::string_view state);

/// How often the service manager wants "WATCHDOG=1", at the least.
std::optional<Nanos> watchdog_timeout();

}  // namespace haof
