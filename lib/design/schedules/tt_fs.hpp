// The scheduler's second pass for TT-FS, time-triggered scheduling with flexible slack. Under it a
// faulty job runs again at once, and pushes the runs after it into the slack that follows them.

#pragma once

#include "design/schedules/bus_scheduler.hpp"

namespace haof::design {

/// Turns the design's `schedule` of fixed slots into one for TT-FS, with the jobs in the same
/// order of time. On each processor a segment is some runs and the slack slots after them. Each of
/// those is as long as the longest run, and pays for one fault in any.
void convert_to_tt_fs(const Problem& problem, const Design& design, BusScheduler& bus_scheduler,
                      Schedule& schedule);

/// Returns the sum of the times by which the processors' tables are longer than the hyper-period.
/// Runs can move under TT-FS, so the next repetition of a table cannot use the gaps in this one.
Seconds tt_fs_overrun(const Problem& problem, const Schedule& schedule);

}  // namespace haof::design
