// Decides whether the tasks fit on the board as it was read: which of its offline cores they need,
// and how much of the measured overhead they have room for. The daemon and `haofctl doctor` both
// use these functions, so that they agree.
#pragma once

#include <vector>

#include "config/config.hpp"
#include "control/reading.hpp"

namespace haof::inline board {

/// Returns whether some plan runs every task on the reading's usable cores, within its limits and
/// with its measured overhead.
bool tasks_fit(const System& system, const BoardReading& reading);

/// Returns which of the `offline` worker cores haofd switches on. That is all of them, unless the
/// power mode is `capped` and the configuration does not name them: then only as many as the tasks
/// need.
std::vector<CoreIndex> cores_to_switch_on(const Config& config, BoardReading reading,
                                          std::vector<CoreIndex> offline, bool capped);

/// Returns the reading's measured overhead or, if that alone keeps the tasks from fitting, nearly
/// the most that lets them fit. A measurement must not shed a task that the configuration has room
/// for.
Nanos affordable_overhead(const System& system, BoardReading reading);

}  // namespace haof::board
