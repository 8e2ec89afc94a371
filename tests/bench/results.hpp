// Gives the benchmarks short ways to plan under a policy and to average the results.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "policy/policy.hpp"

namespace haof::bench {

inline Plan plan_under(const System& system, const PolicyOptions& options) {
    return policy_named(options.name).plan(system, options).plan;
}

inline Seconds mttf_under(const System& system, const PolicyOptions& options) {
    return evaluate(system, plan_under(system, options)).mttf;
}

inline double geometric_mean(const std::vector<double>& values) {
    const double logs = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus{},
                                              [](double value) { return std::log(value); });
    return std::exp(logs / static_cast<double>(values.size()));
}

}  // namespace haof::bench
