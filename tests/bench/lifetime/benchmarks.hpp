// The benchmarks of the lifetime estimator and of the log readers, which tools/bench runs.

#pragma once

#include "bench/measure.hpp"

namespace haof::bench {

/// Also runs CALIPER if the environment variable CALIPER is the path of its program.
void lifetime(Targets& targets);
void logs(Targets& targets);

}  // namespace haof::bench
