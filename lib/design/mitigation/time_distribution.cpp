#include "design/mitigation/time_distribution.hpp"

#include <algorithm>
#include <utility>

#include "base/vectors.hpp"

namespace haof::design {
namespace {

using Point = TimeDistribution::Point;

constexpr std::size_t most_points = 1024;

/// Keeps the likeliest points and an even grid of the others. Each of the rest adds to the next
/// later one that stays, so no deadline seems safer than it is.
TimeDistribution coarsened(TimeDistribution fine) {
    if (fine.points.size() <= most_points) {
        return fine;
    }
    auto probabilities = mapped<double>(fine.points, &Point::probability);
    const auto threshold = probabilities.end() - most_points / 2;
    std::ranges::nth_element(probabilities, threshold);
    const Seconds first = fine.points.front().time;
    const Seconds cell = (fine.points.back().time - first) / (most_points / 2.0 - 1);
    const auto cell_of = [&](const Point& point) {
        return std::floor((point.time - first) / cell);
    };

    TimeDistribution coarse{{}, fine.beyond, false};
    double carried = 0;
    for (std::size_t i = 0; i < fine.points.size(); ++i) {
        const Point& point = fine.points[i];
        carried += point.probability;
        if (point.probability > *threshold || i + 1 == fine.points.size() ||
            cell_of(fine.points[i + 1]) != cell_of(point)) {
            coarse.points.push_back({point.time, std::exchange(carried, 0)});
        }
    }
    return coarse;
}

}  // namespace

DeadlineProbability deadline_probability(const TimeDistribution& distribution, Seconds deadline) {
    if (deadline == forever) {
        return {1, 0};
    }
    DeadlineProbability sums{0, distribution.beyond};
    for (const auto& [time, probability] : distribution.points) {
        (is_within(time, deadline) ? sums.met : sums.missed) += probability;
    }
    // The larger sum has the rounding errors, so it is computed from the smaller.
    return sums.missed < sums.met ? DeadlineProbability{1 - sums.missed, sums.missed}
                                  : DeadlineProbability{sums.met, 1 - sums.met};
}

TimeDistribution in_sequence(const TimeDistribution& first, const TimeDistribution& second) {
    const bool only_shifts = first.is_fixed() || second.is_fixed();
    const TimeDistribution one = only_shifts ? first : coarsened(first);
    const TimeDistribution other = only_shifts ? second : coarsened(second);
    TimeDistribution sum{
        {}, one.beyond + (1 - one.beyond) * other.beyond, one.exact && other.exact};
    std::vector<Point> pairs;
    for (const Point& early : one.points) {
        for (const Point& late : other.points) {
            const double both = early.probability * late.probability;
            if (both < negligible) {
                sum.beyond += both;
            } else {
                pairs.push_back({early.time + late.time, both});
            }
        }
    }
    std::ranges::sort(pairs, {}, &Point::time);
    for (const Point& pair : pairs) {
        if (!sum.points.empty() && is_within(pair.time, sum.points.back().time)) {
            sum.points.back().probability += pair.probability;
        } else {
            sum.points.push_back(pair);
        }
    }
    return sum;
}

TimeDistribution repeated(TimeDistribution once, std::uint64_t count) {
    TimeDistribution all;
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) {
            all = in_sequence(all, once);
        }
        if (count > 1) {
            once = in_sequence(once, once);
        }
    }
    return all;
}

TimeDistribution slowest_of_three(TimeDistribution one) {
    double before = 0;
    for (Point& point : one.points) {
        const double after = before + point.probability;
        // This is the difference of two cubes, factored to avoid the subtraction.
        point.probability *= after * after + after * before + before * before;
        before = after;
    }
    one.beyond *= 1 + before + before * before;
    return one;
}

}  // namespace haof::design
