#include "analysis/calibration/thermal_search.hpp"

#include "analysis/calibration/fit_quality.hpp"

namespace haof::inline analysis::thermal {
namespace {

constexpr double least_noise_kelvin = 0.05;

/// This many steps of the lattice make a factor of two.
constexpr int octave = 128;

Seconds time_at(int step) {
    return Seconds{std::exp2(static_cast<double>(step) / octave)};
}

int step_at(Seconds time) {
    return static_cast<int>(std::lround(octave * std::log2(time.count())));
}

Point moved(const Point& point, int slow_by, int fast_by) {
    const auto plus = [](std::optional<int> step, int by) {
        return step ? std::optional{*step + by} : std::nullopt;
    };
    return {plus(point[slow_axis], slow_by), plus(point[fast_axis], fast_by)};
}

}  // namespace

LagSearch::LagSearch(const BoardProfile& profile, const ThermalTrace& trace)
    : profile_(profile),
      trace_(trace),
      interval_(step_at(trace.length() / trace.intervals.size())),
      length_(step_at(trace.length())) {}

LagFit LagSearch::best(std::optional<std::size_t> left_out) {
    left_out_ = left_out;
    LagFit best = search({0, 0}, known_coefficients());
    if (trace_.may_start_cold && !determined(best, slow_kelvin_per_watt)) {
        // Under constant power, warming from cold looks just like a colder room.
        for (const std::size_t term :
             {slow_kelvin_at_start, fast_kelvin_at_start, core_kelvin_per_watt_at_start}) {
            best.pins[term] = 0;
        }
        best = search(best.point, best.pins);
    }
    while (fix_lag(best) || fix_resistance(best)) {
        best = search(best.point, best.pins);
    }
    return best;
}

LagFit LagSearch::unchanged(std::size_t left_out) {
    left_out_ = left_out;
    FixedCoefficients pins = known_coefficients();
    for (std::size_t term = slow_kelvin_per_watt; term < pins.size(); ++term) {
        pins[term] = profile_value(term);
    }
    return evaluate({}, pins);
}

const std::vector<Observations>& LagSearch::observations(const Point& point) {
    auto found = observations_.find(point);
    if (found == observations_.end()) {
        found = observations_.emplace(point, observe(trace_, lags(point))).first;
    }
    return found->second;
}

Lags LagSearch::lags(const Point& point) const {
    const auto [slow, fast] = point;
    Lags lags{slow ? time_at(*slow) : profile_.package.time_constant,
              fast ? time_at(*fast) : profile_.package.fast_time_constant};
    for (const Cluster& cluster : profile_.clusters) {
        lags.cores.push_back(fast ? lags.fast : cluster.core_time_constant);
    }
    return lags;
}

double LagSearch::profile_value(std::size_t term) const {
    const PackageThermal& package = profile_.package;
    if (term >= core_kelvin_per_watt(0)) {
        return profile_.clusters[term - core_kelvin_per_watt(0)].core_kelvin_per_watt;
    }
    return package.kelvin_per_watt *
           (term == fast_kelvin_per_watt ? package.fast_share : 1 - package.fast_share);
}

FixedCoefficients LagSearch::known_coefficients() const {
    FixedCoefficients pins(core_kelvin_per_watt(profile_.clusters.size()));
    if (trace_.ambient) {
        pins[ambient_celsius] = trace_.ambient->celsius();
    }
    return pins;
}

bool LagSearch::determined(const LagFit& candidate, std::size_t term) const {
    return is_determined(candidate.fit, term, profile_value(term), candidate.significant);
}

/// A time constant far under the sampling interval, or far over the trace's length, cannot be
/// observed.
bool LagSearch::allowed(const Point& point) const {
    const auto [slow, fast] = point;
    return (!slow || (*slow >= interval_ + octave && *slow <= length_ + 3 * octave)) &&
           (!fast || (*fast >= interval_ - 2 * octave && *fast <= length_)) &&
           (!slow || !fast || *fast <= *slow - 2 * octave);
}

LagFit LagSearch::evaluate(const Point& point, const FixedCoefficients& pins) {
    Observations used{pins.size()};
    for (std::size_t fold = 0; fold < folds; ++fold) {
        if (fold != left_out_) {
            used += observations(point)[fold];
        }
    }
    const LinearFit fit = used.fit(pins);
    return {point, pins, fit, used.squared_error(fit.coefficients),
            significant_error(used, fit, least_noise_kelvin)};
}

bool LagSearch::improve(LagFit& best, const Point& point) {
    if (!allowed(point)) {
        return false;
    }
    LagFit candidate = evaluate(point, best.pins);
    const bool better = candidate.squared_error < best.squared_error;
    if (better) {
        best = std::move(candidate);
    }
    return better;
}

/// Searches a coarse grid and then in ever finer steps, along the axes for which `free` has a
/// value.
LagFit LagSearch::search(const Point& free, const FixedCoefficients& pins) {
    const Point corner{free[slow_axis] ? std::optional{interval_ + octave} : std::nullopt,
                       free[fast_axis] ? std::optional{interval_ - 2 * octave} : std::nullopt};
    LagFit best = evaluate(corner, pins);
    for (int slow = 0; slow <= length_ - interval_ + 2 * octave; slow += 2 * octave) {
        for (int fast = 0; fast <= length_ - interval_; fast += 2 * octave) {
            improve(best, moved(corner, slow, fast));
        }
    }
    for (int step = octave; step > 0;) {
        const bool improved = improve(best, moved(best.point, step, 0)) ||
                              improve(best, moved(best.point, -step, 0)) ||
                              improve(best, moved(best.point, 0, step)) ||
                              improve(best, moved(best.point, 0, -step));
        step /= improved ? 1 : 2;
    }
    return best;
}

/// Returns whether the profile's time constant fits as well as the best, and so does half or twice
/// the best.
bool LagSearch::lag_is_undetermined(const LagFit& best, std::size_t axis) {
    const auto as_good = [&](std::optional<int> step) {
        Point point = best.point;
        point[axis] = step;
        return evaluate(point, best.pins).squared_error < best.squared_error + best.significant;
    };
    const std::optional<int> step = best.point[axis];
    return step && as_good(std::nullopt) && (as_good(*step - octave) || as_good(*step + octave));
}

/// Fixes the least determined resistance at the profile's value, or else a negative one at zero.
/// Returns whether it fixed any.
bool LagSearch::fix_resistance(LagFit& best) const {
    std::optional<std::size_t> least_determined;
    std::optional<std::size_t> negative;
    for (std::size_t term = slow_kelvin_per_watt; term < best.pins.size(); ++term) {
        if (!best.pins[term] && !determined(best, term) &&
            (!least_determined ||
             best.fit.variances[term] > best.fit.variances[*least_determined])) {
            least_determined = term;
        }
        negative = best.fit.coefficients[term] < 0 ? term : negative;
    }
    if (least_determined) {
        best.pins[*least_determined] = profile_value(*least_determined);
    } else if (negative) {
        best.pins[*negative] = 0;
    }
    return least_determined || negative;
}

bool LagSearch::fix_lag(LagFit& best) {
    for (const std::size_t axis : {fast_axis, slow_axis}) {
        if (lag_is_undetermined(best, axis)) {
            best.point[axis].reset();
            return true;
        }
    }
    return false;
}

}  // namespace haof::analysis::thermal
