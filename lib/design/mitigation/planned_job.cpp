#include "design/mitigation/planned_job.hpp"

#include <algorithm>
#include <map>

#include "model/soft_errors.hpp"

namespace haof::design {
namespace {

double busy_watts(const System& system, Copy copy) {
    return cluster_of(system, copy.core).steps[copy.step].busy_watts;
}

/// Returns the probability that the mode's spare run is needed.
double spare_probability(RedundancyMode mode, double faulty, double coverage) {
    if (mode == RedundancyMode::vote) {
        return faulty * (2 - faulty);  // Only two right copies agree.
    }
    return mode == RedundancyMode::retry ? faulty * coverage : 0;
}

}  // namespace

WorkMetrics unprotected_job(const System& system, const Task& task, const Assignment& assignment) {
    const Copy copy = assignment.copies.front();
    const double rate_per_s =
        fault_rate_per_s(system.soft_errors, cluster_of(system, copy.core), copy.step);
    return unprotected_work(typical_run_time(system, task, copy), rate_per_s * task.vulnerability,
                            1, busy_watts(system, copy));
}

WorkMetrics planned_job(const System& system, const Task& task, const Assignment& assignment) {
    const double failure = std::min(1.0, job_failure_probability(system, task, assignment));
    WorkMetrics job{.hazard = -std::log1p(-failure)};
    std::map<CoreIndex, Seconds> busy;
    for (const Copy copy : assignment.copies) {
        const Seconds time = typical_run_time(system, task, copy);
        job.mean_time = std::max(job.mean_time, busy[copy.core] += time);
        job.joules += busy_watts(system, copy) * time.count();
    }
    job.processor_area = static_cast<double>(busy.size());
    job.time = TimeDistribution::fixed(job.mean_time);

    const Copy first = assignment.copies.front();
    const double spare = spare_probability(
        assignment.mode, run_fault_probability(system, task, first), task.coverage);
    if (spare > 0) {
        const Seconds time = typical_run_time(system, task, first);
        job.time.points = {{job.mean_time, 1 - spare}, {job.mean_time + time, spare}};
        job.mean_time += spare * time;
        job.joules += spare * busy_watts(system, first) * time.count();
    }
    return job;
}

}  // namespace haof::design
