#include "mitigation/metric_listings.hpp"

#include <algorithm>
#include <utility>

namespace haof::design {

std::vector<Column> metric_columns() {
    return {{"method", "METHOD"},
            {"intervals", "INTERVALS", Unit::count},
            {"error_probability", "ERROR", Unit::number},
            {"masking_factor", "MASKING", Unit::number},
            {"min_time_s"},
            {"mean_time_s", "MEAN TIME", Unit::seconds},
            {"deadline_probability"},
            {"miss_probability", "LATE", Unit::number},
            {"area", "AREA", Unit::number},
            {"power_w", "WATTS", Unit::number},
            {"energy_j", "JOULES", Unit::number},
            {"exact"}};
}

Row metric_cells(std::string_view method, std::optional<std::size_t> intervals,
                 const WorkMetrics& metrics, double masking_factor,
                 std::optional<Seconds> deadline) {
    const auto [met, missed] = deadline_probability(metrics.time, deadline.value_or(forever));
    const bool ends = !metrics.time.points.empty();
    return {method,
            intervals,
            metrics.error_probability(),
            masking_factor,
            ends ? Json{metrics.time.points.front().time} : Json{},
            metrics.mean_time,
            deadline ? Json{met} : Json{},
            deadline ? Json{missed} : Json{},
            metrics.area(),
            metrics.mean_time < forever ? Json{metrics.mean_watts()} : Json{},
            metrics.joules,
            metrics.time.exact};
}

Listing time_listing(const TimeDistribution& distribution, Format format) {
    const std::vector<TimeDistribution::Point>& points = distribution.points;
    std::vector<double> later(points.size(), distribution.beyond);
    for (std::size_t i = points.size(); i-- > 1;) {
        later[i - 1] = later[i] + points[i].probability;
    }
    const bool brief = format == Format::table;
    const double least = brief ? 1e-15 : 1e-40;
    const auto end = static_cast<std::size_t>(std::min(
        std::ranges::find_if(later, [&](double rest) { return rest < least; }) - later.begin() + 1,
        std::ssize(later)));
    std::size_t first = 0;
    while (brief && first + 1 < end && points[first].probability < least) {
        ++first;
    }
    const std::size_t stride = (end - first) / (brief ? 16 : 10'000) + 1;

    Listing listing{{{"time_s", "TIME", Unit::seconds},
                     {"probability", "PROBABILITY", Unit::number},
                     {"cumulative"},
                     {"later", "OF LONGER", Unit::number}}};
    double since_last_row = 0;
    double cumulative = 0;
    for (std::size_t i = 0; i < end; ++i) {
        since_last_row += points[i].probability;
        cumulative = std::min(1.0, cumulative + points[i].probability);
        if (i >= first && ((i - first) % stride == 0 || i + 1 == end)) {
            listing.rows.push_back({points[i].time, std::exchange(since_last_row, 0), cumulative,
                                    std::min(later[i], 1.0)});
        }
    }
    return listing;
}

}  // namespace haof::design
