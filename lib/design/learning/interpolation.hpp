// Estimates the soft-error rate by interpolating between samples. haof-design compares the neural
// network with it, to show whether the network beats a look-up table.
#pragma once

#include "design/learning/rate_samples.hpp"

namespace haof::inline learning {

/// Both methods take the rate to be proportional to flux, and interpolate its logarithm over
/// voltage and temperature.
class Interpolation {
public:
    /// There must be at least one sample.
    explicit Interpolation(std::span<const RateSample> samples);

    [[nodiscard]] double nearest_rate_per_s(const OperatingConditions& at) const;
    /// Interpolates within the Delaunay triangle around the point. At the rim, where there is none,
    /// it uses the plane that fits the nearest samples.
    [[nodiscard]] double linear_rate_per_s(const OperatingConditions& at) const;

private:
    struct Point {
        double x = 0;
        double y = 0;
        double value = 0;

        [[nodiscard]] double squared_length() const { return x * x + y * y; }
        [[nodiscard]] double cross(const Point& other) const { return x * other.y - y * other.x; }
    };

    /// Returns the `count` nearest points, nearest first, moved so that `at` is the origin.
    [[nodiscard]] std::vector<Point> around(const OperatingConditions& at, std::size_t count) const;
    static std::optional<double> within_triangle(std::span<const Point> points);
    static double on_plane(std::span<const Point> points);

    TrainedRange volts_;
    TrainedRange celsius_;
    std::vector<Point> points_;
};

}  // namespace haof::learning
