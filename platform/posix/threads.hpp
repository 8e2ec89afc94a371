// Runs a parallel loop on several threads, for the searches and estimates of haofctl and
// haof-design.
#pragma once

#include "base/parallel_for.hpp"

namespace haof::inline posix {

/// Returns a loop that shares its items between the caller and up to `threads` - 1 other threads,
/// which last for one run. A count of 0 means one thread for each CPU.
ParallelFor on_threads(std::size_t threads = 0);

}  // namespace haof::posix
