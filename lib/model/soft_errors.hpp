#pragma once

#include <span>

#include "model/system.hpp"

namespace haof {

/// Raw faults per second of a core that runs at `step` (Eq. 1).
double fault_rate_per_s(const SoftErrors& errors, const Cluster& cluster, StepIndex step);

/// The probability q that one run is faulty (Eq. 2).
double run_fault_probability(const System& system, const Task& task, Copy copy);

/// The probability Q that a job fails, given q for each of the mode's copies.
double job_failure_probability(Mode mode, std::span<const double> run_faults, double coverage);

double job_failure_probability(const System& system, const Task& task,
                               const Assignment& assignment);

/// What the task adds to 1 / MTTF_T of its first copy's core, in calendar time.
double failure_rate_per_s(const System& system, const Task& task, const Assignment& assignment);

}  // namespace haof
