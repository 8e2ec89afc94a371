// Declares the benchmarks of the learned soft-error model and of the policy ce.
#pragma once

#include "bench/measure.hpp"
#include "design/learning/rate_samples.hpp"

namespace haof::bench {

void soft_errors(Targets& targets);
void ce_paper(Targets& targets);

/// Returns the samples of the built-in model, split as they were for its training.
SampleSplit builtin_samples();

}  // namespace haof::bench
