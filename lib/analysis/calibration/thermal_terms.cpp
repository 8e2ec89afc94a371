#include "analysis/calibration/thermal_terms.hpp"

#include "analysis/calibration/fit_quality.hpp"
#include "model/thermal_formula.hpp"

namespace haof::inline analysis::thermal {
namespace {

/// Power through a first-order lag that starts at zero.
struct Lagged {
    double watts = 0;
    double start_left = 1;  ///< the share of the initial state that has not yet decayed

    void advance(double input_watts, double decay) {
        constexpr double negligible = 1e-30;  // Subnormal numbers would slow every product.
        watts = lag_step(watts, input_watts, decay);
        start_left = start_left < negligible ? 0 : start_left * decay;
    }
};

}  // namespace

std::vector<Observations> observe(const ThermalTrace& trace, const Lags& lags) {
    std::vector<double> terms(core_kelvin_per_watt(lags.cores.size()));
    std::vector<Observations> seen(folds, Observations{terms.size()});
    const std::vector<double>& first_watts = trace.intervals.front().core_watts;
    std::vector<Lagged> cores(first_watts.size());
    Lagged slow;
    Lagged fast;
    const auto read_intervals = static_cast<std::size_t>(
        std::ranges::count_if(trace.intervals, &ThermalTrace::Interval::has_reading));
    std::size_t read_so_far = 0;
    for (const ThermalTrace::Interval& interval : trace.intervals) {
        slow.advance(interval.package_watts, lag_decay(interval.length, lags.slow));
        fast.advance(interval.package_watts, lag_decay(interval.length, lags.fast));
        for (std::size_t index = 0; index < trace.sensors.size(); ++index) {
            const ThermalTrace::Sensor& sensor = trace.sensors[index];
            const double decay = lag_decay(interval.length, lags.cores[sensor.cluster]);
            std::size_t hottest = sensor.cores.front();
            for (const std::size_t core : sensor.cores) {
                cores[core].advance(interval.core_watts[core], decay);
                hottest = cores[core].watts > cores[hottest].watts ? core : hottest;
            }
            if (const std::optional<Kelvin> reading = interval.temperatures[index]) {
                std::ranges::fill(terms, 0);
                terms[ambient_celsius] = 1;
                terms[slow_kelvin_at_start] = slow.start_left;
                terms[fast_kelvin_at_start] = fast.start_left;
                terms[core_kelvin_per_watt_at_start] =
                    cores[hottest].start_left * first_watts[hottest];
                terms[slow_kelvin_per_watt] = slow.watts;
                terms[fast_kelvin_per_watt] = fast.watts;
                terms[core_kelvin_per_watt(sensor.cluster)] = cores[hottest].watts;
                seen[fold_of(read_so_far, read_intervals)].add(terms, reading->celsius());
            }
        }
        read_so_far += interval.has_reading() ? 1 : 0;
    }
    return seen;
}

}  // namespace haof::analysis::thermal
