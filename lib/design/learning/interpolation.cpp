#include "design/learning/interpolation.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "math/least_squares.hpp"

namespace haof::inline learning {
namespace {

constexpr std::size_t neighbours = 32;
constexpr std::size_t plane_neighbours = 5;
constexpr double no_area = 1e-12;

TrainedRange extent(std::span<const RateSample> samples, double OperatingConditions::*input) {
    const auto [least, most] = std::ranges::minmax(
        samples, {}, [&](const RateSample& sample) { return sample.at.*input; });
    return {least.at.*input, most.at.*input};
}

}  // namespace

// Samples that differ only in flux become one point.
Interpolation::Interpolation(std::span<const RateSample> samples)
    : volts_(extent(samples, &OperatingConditions::volts)),
      celsius_(extent(samples, &OperatingConditions::celsius)) {
    std::map<std::pair<double, double>, std::pair<double, int>> sums;
    for (const RateSample& sample : samples) {
        auto& [sum, count] =
            sums[{volts_.scaled(sample.at.volts), celsius_.scaled(sample.at.celsius)}];
        sum += sample.log_cross_section();
        ++count;
    }
    for (const auto& [place, total] : sums) {
        points_.push_back({place.first, place.second, total.first / total.second});
    }
}

double Interpolation::nearest_rate_per_s(const OperatingConditions& at) const {
    return at.flux * std::exp(around(at, 1).front().value);
}

double Interpolation::linear_rate_per_s(const OperatingConditions& at) const {
    const std::vector<Point> near = around(at, neighbours);
    return at.flux * std::exp(within_triangle(near).value_or(on_plane(near)));
}

std::vector<Interpolation::Point> Interpolation::around(const OperatingConditions& at,
                                                        std::size_t count) const {
    std::vector<Point> moved = points_;
    for (Point& point : moved) {
        point.x -= volts_.scaled(at.volts);
        point.y -= celsius_.scaled(at.celsius);
    }
    count = std::min(count, moved.size());
    std::ranges::partial_sort(moved, moved.begin() + static_cast<std::ptrdiff_t>(count), {},
                              &Point::squared_length);
    moved.resize(count);
    return moved;
}

// Of the triangles around a point, Delaunay's has the least weighted squared distance to it.
std::optional<double> Interpolation::within_triangle(std::span<const Point> points) {
    std::optional<double> value;
    double least = std::numeric_limits<double>::infinity();
    const auto consider = [&](const Point& a, const Point& b, const Point& c) {
        const double area = b.cross(c) + c.cross(a) + a.cross(b);
        if (std::abs(area) < no_area) {
            return;
        }
        const double wa = b.cross(c) / area;
        const double wb = c.cross(a) / area;
        const double wc = a.cross(b) / area;
        const double distance =
            wa * a.squared_length() + wb * b.squared_length() + wc * c.squared_length();
        if (std::min({wa, wb, wc}) > -no_area && distance < least) {
            least = distance;
            value = wa * a.value + wb * b.value + wc * c.value;
        }
    };
    for (std::size_t a = 0; a < points.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            for (std::size_t c = 0; c < b; ++c) {
                consider(points[a], points[b], points[c]);
            }
        }
    }
    return value;
}

double Interpolation::on_plane(std::span<const Point> points) {
    Observations plane{3};
    for (const Point& point : points.first(std::min(points.size(), plane_neighbours))) {
        plane.add(std::array{1.0, point.x, point.y}, point.value - points.front().value);
    }
    return points.front().value + plane.fit(FixedCoefficients(3)).coefficients.front();
}

}  // namespace haof::learning
