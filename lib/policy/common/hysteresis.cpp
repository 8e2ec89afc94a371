#include "policy/common/hysteresis.hpp"

#include <algorithm>

#include "model/evaluate.hpp"

namespace haof::inline policy {
namespace {

/// A new plan that is still too hot must be at least this much cooler.
constexpr double least_useful_cooling_kelvin = 0.05;

/// A plan looks worst beside another when the sensor of its weakest core reads high and all the
/// others low, or the reverse, or when all are off alike. `every_cluster` stands for the last.
template <typename Holds>
bool holds_if_misread(const System& system, Holds holds) {
    System misread = system;
    const std::size_t every_cluster = system.profile.clusters.size();
    for (ClusterIndex cluster = 0; cluster <= every_cluster; ++cluster) {
        for (const double error : {-sensor_error_kelvin, sensor_error_kelvin}) {
            misread.cores = system.cores;
            for (Core& core : misread.cores) {
                core.sensor_offset_kelvin +=
                    cluster == every_cluster || cluster == core.cluster ? error : -error;
            }
            if (!holds(misread)) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace

bool worth_changing(const System& system, const Plan& running, const Plan& next, double min_gain) {
    const MttfEstimate now = evaluate(system, running);
    const MttfEstimate then = evaluate(system, next);
    if (now.hottest() > system.max_temperature) {
        return then.hottest() <= system.max_temperature ||
               holds_if_misread(system, [&](const System& misread) {
                   return evaluate(misread, next).hottest().value + least_useful_cooling_kelvin <
                          evaluate(misread, running).hottest().value;
               });
    }
    return then.mttf > now.mttf * (1 + min_gain) && then.hottest() <= system.max_temperature &&
           holds_if_misread(system, [&](const System& misread) {
               const MttfEstimate before = evaluate(misread, running);
               const MttfEstimate after = evaluate(misread, next);
               return after.mttf >= before.mttf &&
                      after.hottest() <= std::max(system.max_temperature, before.hottest());
           });
}

}  // namespace haof::policy
