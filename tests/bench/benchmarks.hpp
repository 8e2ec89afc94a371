// Declares the benchmarks of the planner, the simulator and the history, for the table in main.cpp.
#pragma once

#include "bench/measure.hpp"

namespace haof::bench {

// Each prints what it measures.
void online_step(Targets& targets);
void quality_on_stored_cases(Targets& targets);
void quality_on_fresh_cases(Targets& targets);
void quality_online(Targets& targets);
void speed(Targets& targets);
void simulator(Targets& targets);
void history(Targets& targets);
void paper(Targets& targets);

}  // namespace haof::bench
