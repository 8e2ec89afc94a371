// The optimiser behind fit_thermal(). It searches over two time constants, the package's slow one
// and a fast one, and solves for the resistances by linear least squares at each point.

#pragma once

#include <array>
#include <map>

#include "calibration/thermal_terms.hpp"

namespace haof::thermal {

/// The two time constants as a point on a logarithmic lattice, so that all fits can share their
/// passes over the trace. std::nullopt stands for the profile's own value.
using Point = std::array<std::optional<int>, 2>;
inline constexpr std::size_t slow_axis = 0;
/// The cores and the package's fast share have this time constant.
inline constexpr std::size_t fast_axis = 1;

/// The best linear fit at one point of the lattice.
struct Candidate {
    Point point;
    Pins pins;
    LinearFit fit;
    double squared_error = 0;
    double significant = 0;  ///< see significant_error()
};

/// Caches its passes over the trace, so one object should serve all the folds. The profile and the
/// trace must outlive it.
class Search {
public:
    Search(const Profile& profile, const HeatRecord& trace);

    /// Fits to all folds but `left_out`. A constant that they do not determine keeps the profile's
    /// value.
    Candidate best(std::optional<std::size_t> left_out);

    /// Evaluates the profile as it is, with only the ambient and the initial state fitted.
    Candidate unchanged(std::size_t left_out);

    /// Returns the observations for these time constants, by fold.
    const std::vector<Observations>& seen(const Point& point);

    [[nodiscard]] Lags lags(const Point& point) const;

    /// Returns the profile's value of a resistance.
    [[nodiscard]] double usual(std::size_t term) const;

private:
    [[nodiscard]] Pins known_coefficients() const;
    [[nodiscard]] bool determined(const Candidate& candidate, std::size_t term) const;
    [[nodiscard]] bool allowed(const Point& point) const;
    Candidate evaluate(const Point& point, const Pins& pins);
    bool improve(Candidate& best, const Point& point);
    Candidate search(const Point& free, const Pins& pins);
    bool lag_is_undetermined(const Candidate& best, std::size_t axis);
    bool fix_resistance(Candidate& best) const;
    bool fix_lag(Candidate& best);

    const Profile& profile_;
    const HeatRecord& trace_;
    /// The mean interval and the length of the trace are both in steps of the lattice.
    int interval_;
    int length_;
    std::optional<std::size_t> left_out_;
    std::map<Point, std::vector<Observations>> observations_;
};

}  // namespace haof::thermal
