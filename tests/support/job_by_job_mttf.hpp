// Computes MTTF_T, the mean time to a transient failure, as the HAOF paper does: by visiting every
// job of a hyper-period. Tests and benchmarks check the closed form in model/soft_errors.hpp
// against it.
#pragma once

#include <span>
#include <vector>

#include "model/system.hpp"

namespace haof::test {

struct ExposedJob {
    Seconds run_time{};
    double failure_probability = 0;
};

struct JobByJobMttf {
    Seconds execution_time{};         ///< T_exe
    Seconds expected_failure_time{};  ///< T_exp, Eq. 17
    double failure_probability = 0;   ///< P_fail, Eq. 11
    Seconds mttf{};                   ///< Eq. 16, in time spent executing
};

/// Lists one hyper-period's jobs of the tasks whose first copy is on `core`, by deadline and then
/// by release. Throws std::length_error if the hyper-period is over 30 days.
std::vector<ExposedJob> jobs_of_hyper_period(const System& system, const Plan& plan,
                                             CoreIndex core);

JobByJobMttf job_by_job_mttf(std::span<const ExposedJob> jobs);

}  // namespace haof::test
