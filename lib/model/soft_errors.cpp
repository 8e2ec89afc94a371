#include "model/soft_errors.hpp"

#include <algorithm>
#include <cmath>

#include "model/learned_model.hpp"

namespace haof::inline model {
namespace {

// Only failing cases are summed: Q is often below the rounding error of 1 - R.

/// Returns the probability that neither run is right, or one is and the other is silently wrong.
double no_majority(double q1, double q2, double coverage) {
    return q1 * q2 + (1 - coverage) * ((1 - q1) * q2 + q1 * (1 - q2));
}

/// Returns the probability that no run is right, or that only one is and the other two faults are
/// not both detected.
double no_majority(double q1, double q2, double q3, double coverage) {
    const double one_right = (1 - q1) * q2 * q3 + q1 * (1 - q2) * q3 + q1 * q2 * (1 - q3);
    return q1 * q2 * q3 + (1 - coverage) * (1 + coverage) * one_right;
}

}  // namespace

double fault_rate_per_s(const SoftErrors& errors, const Cluster& cluster, StepIndex step) {
    if (errors.learned) {
        const OperatingConditions now{cluster.steps[step].volts, errors.temperature.celsius(),
                                      errors.flux};
        return errors.present_rate_per_s() * errors.learned->cross_section_cm2(now) /
               errors.learned_reference_cm2;
    }
    if (step == cluster.top_step()) {
        return errors.present_rate_per_s();  // This also avoids 0 / 0 in a cluster with one step.
    }
    const double slowdown = (1 - relative_speed(cluster, step)) / (1 - relative_speed(cluster, 0));
    return errors.present_rate_per_s() * std::pow(10.0, errors.sensitivity * slowdown);
}

double run_fault_probability(const System& system, const Task& task, Copy copy) {
    const double rate_per_s =
        fault_rate_per_s(system.soft_errors, cluster_of(system, copy.core), copy.step);
    return -std::expm1(-rate_per_s * task.vulnerability *
                       typical_run_time(system, task, copy).count());
}

double job_failure_probability(RedundancyMode mode, std::span<const double> run_faults,
                               double coverage) {
    const double q = run_faults.front();
    const double detected = q * coverage;
    const double wrong = q * (1 - coverage);
    switch (mode) {
        case RedundancyMode::single:
            return q;
        case RedundancyMode::retry:
            return wrong + detected * q;
        case RedundancyMode::vote:
            // The last term is a wrong spare that ties with the one right copy.
            return wrong * wrong + 2 * wrong * detected +
                   (2 * (1 - q) * wrong + detected * detected) * q + 2 * (1 - q) * detected * wrong;
        case RedundancyMode::duplicate:
            return no_majority(q, run_faults[1], coverage);
        case RedundancyMode::triplicate:
            break;
    }
    return no_majority(q, run_faults[1], run_faults[2], coverage);
}

// A job that needs agreement fails unless two runs are right. A detected fault then does as much
// harm as a silent one, so Q is that of the comparing modes without coverage.
double job_failure_probability(RedundancyMode mode, std::span<const double> run_faults,
                               const Task& task) {
    return job_failure_probability(mode, run_faults, task.require_agreement ? 0 : task.coverage);
}

double job_failure_probability(const System& system, const Task& task,
                               const Assignment& assignment) {
    std::array<double, max_runs> run_faults{};
    std::ranges::transform(assignment.copies, run_faults.begin(),
                           [&](Copy copy) { return run_fault_probability(system, task, copy); });
    return job_failure_probability(assignment.mode,
                                   std::span{run_faults}.first(assignment.copies.size()), task);
}

double visible_fault_probability(const System& system, const Task& task,
                                 const Assignment& assignment) {
    double log_all_right = 0;
    for (const Copy copy : assignment.copies) {
        log_all_right += std::log1p(-run_fault_probability(system, task, copy));
    }
    return -std::expm1(log_all_right) * (assignment.copies.size() > 1 ? 1 : task.coverage);
}

double failure_rate_per_s(double job_failure, Nanos period) {
    // Where nearly every run is faulty Q rounds to 1 or just over, but rates must stay finite
    // for plans to be compared.
    constexpr double nearly_certain = 1 - std::numeric_limits<double>::epsilon();
    // Below this, three terms of the logarithm's series are exact, and several times cheaper.
    constexpr double tiny = 5e-6;
    const double per_job = job_failure < tiny
                               ? job_failure * (1 + job_failure * (0.5 + job_failure * (1.0 / 3)))
                               : -std::log1p(-std::min(job_failure, nearly_certain));
    return per_job / Seconds{period}.count();
}

double failure_rate_per_s(const System& system, const Task& task, const Assignment& assignment) {
    return failure_rate_per_s(job_failure_probability(system, task, assignment), task.period);
}

FailureRate failure_rate_of(const System& system, const Task& task, const Assignment& assignment) {
    return {failure_rate_per_s(system, task, assignment),
            typical_run_time(system, task, assignment.copies.front()) / task.period};
}

Seconds transient_mttf(const System& system, const FailureRate& failure_rate) {
    const double counted_share = system.clock == MttfClock::busy ? failure_rate.busy_share : 1;
    return failure_rate.failures_per_s > 0 ? Seconds{counted_share / failure_rate.failures_per_s}
                                           : forever;
}

}  // namespace haof::model
