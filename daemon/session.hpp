// One session of the daemon: the event loop of the control thread, which wires the control loop to
// timers, signals, clients and systemd.
#pragma once

#include <optional>
#include <vector>

#include "config/config.hpp"
#include "options.hpp"
#include "posix/signal_queue.hpp"

namespace haof {

/// Runs one configuration until the duration is over or a signal ends it. After a reload that
/// changes the board it returns the configuration to go on with. By then every task has ended and
/// the machine is as it was.
std::optional<Config> run_session(const Options& options, const Config& config,
                                  const SignalQueue& signals, const std::vector<Cpu>& own_cpus);

}  // namespace haof
