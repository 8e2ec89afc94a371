// The benchmarks of the design search, which tools/bench runs.

#pragma once

#include "bench/measure.hpp"

namespace haof::bench {

// Each benchmark prints what it measures.
void explore_speed(Targets& targets);
void redundancy(Targets& targets);

}  // namespace haof::bench
