// The daemon's side of systemd's notification protocol (sd_notify) and watchdog.
#pragma once

#include <optional>
#include <string_view>

#include "base/units.hpp"

namespace haof {

/// Sends lines such as "READY=1" to the service manager, if there is one. libsystemd has no
/// static form, and its protocol is one datagram.
void notify_manager(std::string_view state);

/// Returns the longest time that the service manager waits for "WATCHDOG=1", or std::nullopt if it
/// has no watchdog.
std::optional<Nanos> watchdog_timeout();

}  // namespace haof
