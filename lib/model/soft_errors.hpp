// Models soft errors, from a core's raw fault rate to the probability that a job fails and on to
// MTTF_T, the mean time to a transient failure. A fault is either detected, as a crash is, or
// silent; a task's coverage is the share that is detected. Equation numbers are those of the HAOF
// paper.
#pragma once

#include <span>

#include "model/system.hpp"

namespace haof::inline model {

/// Returns the raw faults per second of a core that runs at `step`, by Eq. 1 or the learned model.
double fault_rate_per_s(const SoftErrors& errors, const Cluster& cluster, StepIndex step);

/// Returns the probability q that one run is faulty (Eq. 2).
double run_fault_probability(const System& system, const Task& task, Copy copy);

/// Returns the probability Q that a job fails, given q for each of the mode's copies.
double job_failure_probability(RedundancyMode mode, std::span<const double> run_faults,
                               double coverage);

/// Returns Q under the task's own coverage and `require_agreement`. A withheld result is a failure.
double job_failure_probability(RedundancyMode mode, std::span<const double> run_faults,
                               const Task& task);

double job_failure_probability(const System& system, const Task& task,
                               const Assignment& assignment);

/// Returns the probability that a job has a fault that can be seen: a detected one, or copies that
/// disagree.
double visible_fault_probability(const System& system, const Task& task,
                                 const Assignment& assignment);

/// Returns the rate -ln(1 - Q) / period at which a task's jobs fail.
double failure_rate_per_s(double job_failure, Nanos period);

/// Returns what the task adds to 1 / MTTF_T of its first copy's core, in calendar time.
double failure_rate_per_s(const System& system, const Task& task, const Assignment& assignment);

/// Holds all that MTTF_T depends on. A core's value is the sum over the tasks whose first copy is
/// on it.
struct FailureRate {
    double failures_per_s = 0;
    double busy_share = 0;  ///< the share of time in which those first copies run

    FailureRate operator+(const FailureRate& more) const {
        return {failures_per_s + more.failures_per_s, busy_share + more.busy_share};
    }
    FailureRate operator-(const FailureRate& less) const {
        return {failures_per_s - less.failures_per_s, busy_share - less.busy_share};
    }
};

FailureRate failure_rate_of(const System& system, const Task& task, const Assignment& assignment);

/// Returns MTTF_T by the closed form of Eq. 16, counting time as System::clock says.
Seconds transient_mttf(const System& system, const FailureRate& failure_rate);

}  // namespace haof::model
