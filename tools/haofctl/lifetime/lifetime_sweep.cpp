// The sweeps of `haofctl lifetime`: one estimate for each of several ambients or loads, as a table
// and as charts.
#include <fmt/core.h>

#include <cmath>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "cli/progress_bar.hpp"
#include "common/listings.hpp"
#include "lifetime/lifetime_report.hpp"
#include "lifetime/presentation.hpp"

namespace haof::ctl {
namespace {

struct SweepPoint {
    WhatIf what_if;
    std::optional<LifetimeResult> result;  ///< std::nullopt if the tasks do not fit
    std::optional<AmbientLimit> limit;
};

std::vector<SweepPoint> sweep_points(const LifetimeSubject& subject, const LifetimeQuery& query) {
    std::vector<SweepPoint> points;
    ProgressBar progress{std::ssize(query.what_ifs)};
    for (const WhatIf& what_if : query.what_ifs) {
        SweepPoint& point = points.emplace_back(SweepPoint{what_if});
        try {
            point.result = estimate_for(subject, query, what_if);
            if (query.target && !query.sweeps_ambient()) {
                point.limit = ambient_limit(subject, query, what_if.load);
            }
        } catch (const Infeasible&) {
            // The first point has the least load, so if it does not fit, none does.
            if (points.size() == 1) {
                throw;
            }
        }
        progress.advance("planning");
    }
    return points;
}

std::string fatal_text(const FatalFailures& fatal) {
    return fatal.fewest == fatal.most ? std::to_string(fatal.most)
                                      : fmt::format("{} to {}", fatal.fewest, fatal.most);
}

Row sweep_row(const LifetimeSubject& subject, const SweepPoint& point) {
    const Row place{celsius_of(point.what_if.ambient.value_or(subject.scenario->system.ambient)),
                    point.what_if.load.value_or(1), point.result.has_value()};
    if (!point.result) {
        return place + Row(9) + Row{"the tasks do not fit"};
    }
    const LifetimeResult& result = *point.result;
    const LifeEstimate& estimate = result.estimate;
    const double margin_s = estimate.life_s.half_width(0.95);
    const bool too_hot = result.hottest > subject.scenario->system.max_temperature;
    return place + Row{estimate.mean(),
                       estimate.life_s.mean - margin_s,
                       estimate.life_s.mean + margin_s,
                       estimate.curve.time_to_lose(0.1),
                       estimate.curve.time_to_lose(0.5),
                       estimate.mission_chance ? Json(estimate.mission_chance->mean) : Json(),
                       point.limit ? celsius_of(point.limit->ambient) : Json(),
                       fatal_text(result.fatal),
                       celsius_of(result.hottest),
                       too_hot ? Json("over max_celsius") : Json()};
}

Listing sweep_listing(const LifetimeSubject& subject, const LifetimeQuery& query,
                      std::span<const SweepPoint> points) {
    const bool has_limits = query.target && !query.sweeps_ambient();
    Listing listing{
        {{"ambient_celsius", "AMBIENT", Unit::celsius},
         {"load", "LOAD", Unit::share},
         {"feasible"},
         {"mttf_s", "MEAN LIFE", Unit::seconds},
         {"ci95_low_s"},
         {"ci95_high_s"},
         {"b10_s", "B10", Unit::seconds},
         {"median_s", "MEDIAN", Unit::seconds},
         {"mission_survival", query.sampling.mission ? "MISSION" : "", Unit::share},
         {"target_ambient_celsius", has_limits ? "TARGET MET UP TO" : "", Unit::celsius},
         {"fatal_failures", "FATAL FAILURES"},
         {"hottest_celsius", "HOTTEST CORE", Unit::celsius},
         {"remark", "REMARK"}}};
    for (const SweepPoint& point : points) {
        listing.rows.push_back(sweep_row(subject, point));
    }
    return listing;
}

std::vector<Chart> sweep_charts(const LifetimeQuery& query, std::span<const SweepPoint> points) {
    const bool by_ambient = query.sweeps_ambient();
    const auto series = [&](std::string name, auto value,
                            Series::Style style = Series::Style::line) {
        Series line{.name = std::move(name), .style = style};
        for (const auto& [what_if, result, limit] : points) {
            line.points.emplace_back(by_ambient ? what_if.ambient->celsius() : 100 * *what_if.load,
                                     result ? value(result->estimate) : NAN);
        }
        return line;
    };
    const Axis x{by_ambient ? "ambient (C)" : "load (% of the configured)"};
    std::vector<Chart> charts{
        {by_ambient ? "Life against ambient" : "Life against load",
         x,
         {"years", Axis::Scale::logarithmic},
         {series("mean", [](const LifeEstimate& life) { return life.mean() / year; }),
          series("B10",
                 [](const LifeEstimate& life) { return life.curve.time_to_lose(0.1) / year; })}}};
    if (query.target) {
        const auto target = [&](const LifeEstimate&) { return query.target->life / year; };
        charts.front().series.push_back(series("target", target, Series::Style::dashed));
    }
    if (const std::optional<Seconds> mission = query.sampling.mission) {
        const auto chance = [](const LifeEstimate& life) {
            return 100 * life.mission_chance->mean;
        };
        charts.push_back({"Chance of surviving " + readable(*mission),
                          x,
                          {.title = "%", .low = 0, .high = 100},
                          {series("survival", chance)}});
    }
    return charts;
}

}  // namespace

LifetimeReport sweep_report(const LifetimeSubject& subject, const LifetimeQuery& query) {
    const std::vector<SweepPoint> points = sweep_points(subject, query);
    const Listing listing = sweep_listing(subject, query, points);
    LifetimeReport report{.subject = subject_in_words(subject, {}),
                          .tables = {listing},
                          .charts = sweep_charts(query, points),
                          .notes = notes_on(subject, nullptr),
                          .json = {{"mission_s", query.sampling.mission}, {"rows", listing.json()}},
                          .csv = listing};
    if (query.sampling.mission) {
        report.sentences.push_back(fmt::format("MISSION is the chance that it survives {}.",
                                               readable(*query.sampling.mission)));
    }
    if (query.target && query.sweeps_ambient()) {
        const auto limit = ambient_limit(subject, query, query.what_ifs.front().load);
        report.sentences.push_back(limit_in_words(subject, *query.target, limit));
        report.json.emplace_back("target", target_json(*query.target, limit));
    }
    return report;
}

}  // namespace haof::ctl
