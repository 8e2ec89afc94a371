// Measures what a run costs its core beyond the task's own work: the CPU time that its worker takes
// to start it, watch it and report it.
#pragma once

#include "model/board_profile.hpp"

namespace haof::inline executor {

/// Has real workers make a few runs of an empty command and of an empty resident task on `cpu`,
/// which is of `cluster`. Gives the overhead of the dearer kind with a margin, scaled from the
/// present clock to the top step, as System::measured_overhead takes it.
///
/// It needs no privilege and counts CPU time, so other work on the core does not inflate it. The
/// caller must have no child process. Throws std::runtime_error.
Nanos measure_run_overhead(const Cluster& cluster, Cpu cpu);

}  // namespace haof::executor
