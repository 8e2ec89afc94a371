#include "analysis/calibration/thermal_fit.hpp"

#include <fmt/core.h>

#include "analysis/calibration/thermal_search.hpp"
#include "base/errors.hpp"

namespace haof::inline analysis {
namespace {

using namespace thermal;

void require_readings(const ThermalTrace& trace) {
    const auto read = std::ranges::count_if(trace.intervals, &ThermalTrace::Interval::has_reading);
    if (static_cast<std::size_t>(read) < least_samples) {
        throw InputError{
            fmt::format("only {} of the {} samples have a temperature from the profile's "
                        "sensors, and a fit needs {}; record for longer, or check --profile",
                        read, trace.intervals.size(), least_samples)};
    }
}

FitErrors left_out_errors(LagSearch& search) {
    ErrorSum sum;
    for (std::size_t fold = 1; fold < folds; ++fold) {
        const auto error = [&](const LagFit& candidate) {
            return search.observations(candidate.point)[fold].squared_error(
                candidate.fit.coefficients);
        };
        sum.add(search.observations({})[fold].count(), error(search.best(fold)),
                error(search.unchanged(fold)));
    }
    return sum.errors();
}

/// Each overload gives a number of the profile its fitted value, if there is one, and lists the old
/// and new values in `fit.constants`.
void set(ThermalFit& fit, FittedConstant name, double& number, std::optional<double> fitted) {
    name.before = number;
    name.after = number = fitted ? rounded(*fitted) : number;
    name.fitted = fitted.has_value();
    fit.constants.push_back(std::move(name));
}

void set(ThermalFit& fit, FittedConstant name, Seconds& time, std::optional<double> fitted) {
    double seconds = time.count();
    set(fit, std::move(name), seconds, fitted);
    time = Seconds{seconds};
}

std::optional<double> only_if(bool fitted, double value) {
    return fitted ? std::optional{value} : std::nullopt;
}

}  // namespace

ThermalFit fit_thermal(const BoardProfile& profile, const ThermalTrace& trace) {
    require_readings(trace);
    LagSearch search{profile, trace};
    const LagFit best = search.best(std::nullopt);
    const std::vector<double>& found = best.fit.coefficients;
    ThermalFit fit{profile,
                   {},
                   Kelvin::from_celsius(found[ambient_celsius]),
                   best.pins[slow_kelvin_at_start].has_value(),
                   left_out_errors(search)};

    const auto fitted = [&](std::size_t term) {
        return best.pins[term] != search.profile_value(term);
    };
    const Lags lags = search.lags(best.point);
    const auto slow_lag = only_if(best.point[slow_axis].has_value(), lags.slow.count());
    const auto fast_lag = only_if(best.point[fast_axis].has_value(), lags.fast.count());
    const double fast = found[fast_kelvin_per_watt];
    const double total = found[slow_kelvin_per_watt] + fast;
    const bool either = fitted(slow_kelvin_per_watt) || fitted(fast_kelvin_per_watt);

    PackageThermal& package = fit.profile.package;
    set(fit, {"package_kelvin_per_watt"}, package.kelvin_per_watt, only_if(either, total));
    set(fit, {"package_time_constant"}, package.time_constant, slow_lag);
    set(fit, {"package_fast_share"}, package.fast_share,
        only_if(either && (fast > 0 || package.fast_share > 0), fast > 0 ? fast / total : 0));
    set(fit, {"package_fast_time_constant"}, package.fast_time_constant, fast_lag);
    set(fit, {"other_watts"}, package.other_watts, trace.other_watts);
    for (ClusterIndex index = 0; index < profile.clusters.size(); ++index) {
        Cluster& cluster = fit.profile.clusters[index];
        const std::size_t term = core_kelvin_per_watt(index);
        set(fit, {"core_kelvin_per_watt", cluster.name}, cluster.core_kelvin_per_watt,
            only_if(fitted(term), found[term]));
        set(fit, {"core_time_constant", cluster.name}, cluster.core_time_constant, fast_lag);
    }
    return fit;
}

}  // namespace haof::analysis
