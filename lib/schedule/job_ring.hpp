// A task's recent jobs are kept in a ring, by job number. Its length is a power of two, because a
// division for each look-up would be a sixth of the dispatcher's time.
#pragma once

#include <bit>

#include "schedule/dispatch_table.hpp"

namespace haof::inline schedule {

inline std::size_t ring_length(const Task& task) {
    return std::bit_ceil(jobs_in_flight(task));
}

template <class Ring>
auto& in_ring(Ring& ring, std::uint64_t job) {
    return ring[job & (ring.size() - 1)];
}

}  // namespace haof::schedule
