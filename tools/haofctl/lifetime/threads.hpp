// Runs the plans and the trials of the lifetime analysis on several threads. The analysis itself
// starts none.
#pragma once

#include "analysis/lifetime/for_each.hpp"

namespace haof::ctl {

/// Shares the jobs between the caller and up to `threads` - 1 others; 0 means one for each CPU
/// that this process may use. The first error is thrown again once all have stopped.
ForEach on_threads(std::size_t threads = 0);

}  // namespace haof::ctl
