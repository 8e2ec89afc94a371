// Whether the tasks fit on the board as it was read: which of its offline cores they need, and how
// much of the measured overhead they have room for. The daemon and `doctor` decide alike by these.
#pragma once

#include <vector>

#include "config/config.hpp"
#include "control/reading.hpp"

namespace haof {

/// Whether some plan runs every task on the reading's usable cores, within its limits and with its
/// measured overhead.
bool tasks_fit(const System& system, const BoardReading& reading);

/// Which of the `offline` worker cores haofd switches on. That is all of them, unless the power
/// mode is `capped` and the configuration does not name them: then only as many as the tasks need.
std::vector<CoreIndex> cores_to_switch_on(const Config& config, BoardReading reading,
                                          std::vector<CoreIndex> offline, bool capped);

/// The reading's measured overhead, or where that alone keeps the tasks from fitting, nearly the
/// most that lets them fit. A measurement must not shed a task that the configuration has room for.
Nanos affordable_overhead(const System& system, BoardReading reading);

}  // namespace haof
