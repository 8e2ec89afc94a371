// The entry point of a worker process. Each run of a task's jobs has one worker, which is the
// daemon's own program under another name.
#pragma once

#include <span>

namespace haof::inline worker {

/// The main function of a worker: a small process that starts, feeds, reads and kills a task's
/// processes. It does so on the task's own core, just above its priority and within its budget,
/// so whatever a task does costs the dispatch thread one datagram each way.
int run_worker(std::span<char* const> arguments);

}  // namespace haof::worker
