// The scheduler's second pass for TT-SP, time-triggered scheduling with static priorities. It lists
// for each slot the other jobs, its guests, that may run in it when the slot's own job does not.

#pragma once

#include "design/schedules/schedule.hpp"

namespace haof::design {

/// A job is a guest of at most this many slots before its first run, and as many after. A few
/// faults do not move it far, and without a bound the tables would grow with the square of the
/// jobs.
inline constexpr std::ptrdiff_t guest_reach = 12;

/// Under TT-SP, makes each job a guest of each slot in reach that is long enough, that may find it
/// ready, and whose result would still be of use. A slot's own job always comes first, so no job
/// loses by it. It has no effect under the other schemes.
void share_slots(const Problem& problem, Schedule& schedule);

}  // namespace haof::design
