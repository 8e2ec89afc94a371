#pragma once

#include <span>

#include "model/system.hpp"

namespace haof {

/// Raw faults per second of a core that runs at `step`, by Eq. 1 or the learned model.
double fault_rate_per_s(const SoftErrors& errors, const Cluster& cluster, StepIndex step);

/// The probability q that one run is faulty (Eq. 2).
double run_fault_probability(const System& system, const Task& task, Copy copy);

/// The probability Q that a job fails, given q for each of the mode's copies.
double job_failure_probability(Mode mode, std::span<const double> run_faults, double coverage);

/// The same under the task's own coverage and `require_agreement`. A withheld result is a failure.
double job_failure_probability(Mode mode, std::span<const double> run_faults, const Task& task);

double job_failure_probability(const System& system, const Task& task,
                               const Assignment& assignment);

/// The probability that a job has a fault that shows: a loud one, or copies that disagree.
double visible_fault_probability(const System& system, const Task& task,
                                 const Assignment& assignment);

/// -ln(1 - Q) / p
double failure_rate_per_s(double job_failure, Nanos period);

/// What the task adds to 1 / MTTF_T of its first copy's core, in calendar time.
double failure_rate_per_s(const System& system, const Task& task, const Assignment& assignment);

/// All that MTTF_T depends on. It adds up over the tasks whose first copy is on a core.
struct Exposure {
    double failures_per_s = 0;
    double busy_share = 0;  ///< of the first copies

    Exposure operator+(const Exposure& more) const {
        return {failures_per_s + more.failures_per_s, busy_share + more.busy_share};
    }
    Exposure operator-(const Exposure& less) const {
        return {failures_per_s - less.failures_per_s, busy_share - less.busy_share};
    }
};

Exposure exposure_of(const System& system, const Task& task, const Assignment& assignment);

/// Eq. 16 in closed form, by the system's clock.
Seconds transient_mttf(const System& system, const Exposure& exposure);

}  // namespace haof
