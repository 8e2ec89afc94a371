// Approximates a core's rate of wear by parabolas in temperature, so that the incremental evaluator
// can update it with a few additions.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace haof::inline policy {

/// Gives 1 / MTTF_P near some temperature, as a parabola in the kelvins above it. Curves add up
/// over a core's runs, which the model's exponentials do not.
struct WearCurve {
    double level = 0;
    double slope = 0;
    double bend = 0;

    void add(const WearCurve& other, double weight) {
        level += weight * other.level;
        slope += weight * other.slope;
        bend += weight * other.bend;
    }

    [[nodiscard]] double at(double kelvin) const {
        // Far below its centre the parabola would rise again, where real wear goes on falling.
        constexpr double lowest_offset_kelvin = -10;
        const double near = kelvin > lowest_offset_kelvin ? kelvin : lowest_offset_kelvin;
        return level + near * (slope + near * bend);
    }
};

/// Holds one core's curves, which are exact at `centre`.
struct CoreCurves {
    Kelvin centre;
    std::vector<WearCurve> idle;  ///< by the step that it idles at
    std::vector<WearCurve> busy;  ///< by step: what a core that is always busy adds to `idle`
};

CoreCurves wear_curves(const System& system, CoreIndex core, Kelvin centre);

}  // namespace haof::policy
