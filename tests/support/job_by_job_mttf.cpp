#include "support/job_by_job_mttf.hpp"

#include <cmath>
#include <queue>
#include <stdexcept>
#include <tuple>

#include "model/soft_errors.hpp"

namespace haof::test {

std::vector<ExposedJob> jobs_of_hyper_period(const System& system, const Plan& plan,
                                             CoreIndex core) {
    std::vector<Task> tasks;
    std::vector<ExposedJob> job_of_task;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Task& task = system.tasks[i];
        if (const Copy first = plan.tasks[i].copies.front(); first.core == core) {
            tasks.push_back(task);
            job_of_task.push_back({typical_run_time(system, task, first),
                                   job_failure_probability(system, task, plan.tasks[i])});
        }
    }
    const std::optional<Nanos> length = hyper_period(tasks, std::chrono::days{30});
    if (!length) {
        throw std::length_error("the hyper-period is too long to list its jobs");
    }

    using Due = std::tuple<Nanos, Nanos, std::size_t>;  // deadline, release and task
    std::priority_queue<Due, std::vector<Due>, std::greater<>> due;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
        due.emplace(tasks[i].deadline, Nanos::zero(), i);
    }
    std::vector<ExposedJob> jobs;
    while (!due.empty()) {
        const auto [deadline, release, i] = due.top();
        due.pop();
        jobs.push_back(job_of_task[i]);
        if (release + tasks[i].period < *length) {
            due.emplace(deadline + tasks[i].period, release + tasks[i].period, i);
        }
    }
    return jobs;
}

JobByJobMttf job_by_job_mttf(std::span<const ExposedJob> jobs) {
    JobByJobMttf result;
    double log_survival = 0;
    for (const ExposedJob& job : jobs) {
        const double fails_first = std::exp(log_survival) * job.failure_probability;  // Eq. 10
        result.execution_time += job.run_time;
        result.expected_failure_time += result.execution_time * fails_first;
        log_survival += std::log1p(-job.failure_probability);
    }
    result.failure_probability = -std::expm1(log_survival);
    result.mttf =
        result.failure_probability == 0
            ? forever
            : (result.execution_time + result.expected_failure_time) / result.failure_probability -
                  result.execution_time;
    return result;
}

}  // namespace haof::test
