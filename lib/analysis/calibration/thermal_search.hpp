// The optimiser behind fit_thermal(). It searches over two time constants, the package's slow one
// and a fast one, and solves for the resistances by linear least squares at each point.

#pragma once

#include <array>
#include <map>

#include "analysis/calibration/thermal_terms.hpp"

namespace haof::inline analysis::thermal {

/// The two time constants as a point on a logarithmic lattice, so that all fits can share their
/// passes over the trace. std::nullopt stands for the profile's own value.
using Point = std::array<std::optional<int>, 2>;
inline constexpr std::size_t slow_axis = 0;
/// The cores and the package's fast share have this time constant.
inline constexpr std::size_t fast_axis = 1;

/// The best linear fit at one point of the lattice.
struct LagFit {
    Point point;
    FixedCoefficients pins;
    LinearFit fit;
    double squared_error = 0;
    double significant = 0;  ///< see significant_error()
};

/// Caches its passes over the trace, so one object should serve all the folds. The profile and the
/// trace must outlive it.
class LagSearch {
public:
    LagSearch(const BoardProfile& profile, const ThermalTrace& trace);

    /// Fits to all folds but `left_out`. A constant that they do not determine keeps the profile's
    /// value.
    LagFit best(std::optional<std::size_t> left_out);

    /// Evaluates the profile as it is, with only the ambient and the initial state fitted.
    LagFit unchanged(std::size_t left_out);

    /// Returns the observations for these time constants, by fold.
    const std::vector<Observations>& observations(const Point& point);

    [[nodiscard]] Lags lags(const Point& point) const;

    /// Returns the profile's value of a resistance.
    [[nodiscard]] double profile_value(std::size_t term) const;

private:
    [[nodiscard]] FixedCoefficients known_coefficients() const;
    [[nodiscard]] bool determined(const LagFit& candidate, std::size_t term) const;
    [[nodiscard]] bool allowed(const Point& point) const;
    LagFit evaluate(const Point& point, const FixedCoefficients& pins);
    bool improve(LagFit& best, const Point& point);
    LagFit search(const Point& free, const FixedCoefficients& pins);
    bool lag_is_undetermined(const LagFit& best, std::size_t axis);
    bool fix_resistance(LagFit& best) const;
    bool fix_lag(LagFit& best);

    const BoardProfile& profile_;
    const ThermalTrace& trace_;
    /// The mean interval and the length of the trace are both in steps of the lattice.
    int interval_;
    int length_;
    std::optional<std::size_t> left_out_;
    std::map<Point, std::vector<Observations>> observations_;
};

}  // namespace haof::analysis::thermal
