// An independent check of a finished schedule, which shares no code with the scheduler.
// `haof-design explore` runs it on every design before showing it.

#pragma once

#include "design/schedules/schedule.hpp"

namespace haof::design {

/// Checks that every job runs, in its window and after its inputs; that nothing overlaps as the
/// table repeats; that messages follow all recovery; and that separated tasks stay apart. If the
/// rules ask for it, the same must hold after the loss of each processor. Returns a sentence for
/// each violation.
std::vector<std::string> verify_schedule(const Problem& problem, const Schedule& schedule);

}  // namespace haof::design
