#pragma once

#include <array>
#include <map>

#include "calibration/thermal_terms.hpp"

namespace haof::thermal {

/// The time constants as points on a logarithmic lattice, so that all fits can share the passes
/// over the record. Nothing stands for the profile's own.
using Point = std::array<std::optional<int>, 2>;
inline constexpr std::size_t slow_axis = 0;
inline constexpr std::size_t fast_axis = 1;  ///< of the cores and of the package's fast share

struct Candidate {
    Point point;
    Pins pins;
    LinearFit fit;
    double squared_error = 0;
    double significant = 0;  ///< see significant_error()
};

/// Least squares over the resistances, inside a search over the time constants.
class Search {
public:
    Search(const Profile& profile, const HeatRecord& record);

    /// Fits to all but the stretch `left_out`. What that leaves open is as in the profile.
    Candidate best(std::optional<std::size_t> left_out);

    /// The profile as it is, with only the ambient and the state at the start fitted.
    Candidate unchanged(std::size_t left_out);

    /// By stretch.
    const std::vector<Observations>& seen(const Point& point);

    [[nodiscard]] Lags lags(const Point& point) const;

    /// The profile's value of a resistance.
    [[nodiscard]] double usual(std::size_t term) const;

private:
    [[nodiscard]] Pins known() const;
    [[nodiscard]] bool determined(const Candidate& candidate, std::size_t term) const;
    [[nodiscard]] bool allowed(const Point& point) const;
    Candidate evaluate(const Point& point, const Pins& pins);
    bool improve(Candidate& best, const Point& point);
    Candidate search(const Point& free, const Pins& pins);
    bool lag_is_vague(const Candidate& best, std::size_t axis);
    bool pin_resistance(Candidate& best) const;
    bool pin_lag(Candidate& best);

    const Profile& profile_;
    const HeatRecord& record_;
    int interval_;  ///< on the lattice, as is the next
    int length_;
    std::optional<std::size_t> left_out_;
    std::map<Point, std::vector<Observations>> seen_;
};

}  // namespace haof::thermal
