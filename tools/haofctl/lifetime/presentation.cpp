#include "lifetime/presentation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/lifetime/hottest_ambient.hpp"
#include "base/format.hpp"
#include "common/listings.hpp"

namespace haof::ctl {
namespace {

std::string end_in_words(const LifetimeResult& result) {
    const auto [fewest, most] = result.fatal;
    if (result.cores == 1) {
        return "It dies with its one core.";
    }
    if (most == 1) {
        return fmt::format("It dies with the first of its {} cores.", result.cores);
    }
    if (fewest == most) {
        return fmt::format("It dies when {} of its {} cores have failed.", most, result.cores);
    }
    return fmt::format("It dies when {} to {} of its {} cores have failed, depending on which.",
                       fewest, most, result.cores);
}

std::string mission_in_words(const SamplingOptions& sampling, const MeanEstimate& chance) {
    const double margin = chance.half_width(sampling.confidence);
    const std::string figure = chance.mean + margin >= 1
                                   ? "over " + percent_of(chance.mean - margin)
                               : chance.mean <= margin ? "under " + percent_of(chance.mean + margin)
                                                       : percent_of(chance.mean);
    return fmt::format("The chance that it survives {} is {}.", readable(sampling.mission.value()),
                       figure);
}

std::string heat_warning(const LifetimeSubject& subject, Kelvin hottest) {
    const Kelvin limit = subject.scenario.value().system.max_temperature;
    return hottest <= limit ? ""
                            : fmt::format(
                                  "A core reaches {}, over max_celsius = {:g}. A board that "
                                  "throttles or shuts down is not modelled.",
                                  readable(hottest), limit.celsius());
}

}  // namespace

std::string percent_of(double chance) {
    const double from_an_end = std::max(std::min(chance, 1 - chance), 1e-9);
    const int decimals = std::max(1, static_cast<int>(std::ceil(-std::log10(from_an_end))) - 1);
    return fmt::format("{:.{}f}%", 100 * chance, decimals);
}

std::string subject_in_words(const LifetimeSubject& subject, const WhatIf& what_if) {
    std::string words = subject.description;
    if (what_if.ambient) {
        words += fmt::format(", at {} ambient", readable(*what_if.ambient));
    }
    if (what_if.load) {
        words += fmt::format(", at {:g}% of the load", 100 * *what_if.load);
    }
    const std::size_t phases =
        subject.scenario ? subject.scenario->phases.size() : subject.fixed.phases.size();
    return words + (phases > 1 ? fmt::format(", in {} phases.", phases) : ".");
}

std::vector<std::string> result_in_words(const LifetimeSubject& subject, const LifetimeQuery& query,
                                         const LifetimeResult& result) {
    const LifeEstimate& estimate = result.estimate;
    const SamplingOptions& sampling = query.sampling;
    std::vector<std::string> sentences{
        fmt::format("It lasts {} {}on average ({:.6g} h, within {:.2g}% at {:g}% confidence).",
                    readable(estimate.mean()), subject.is_history() ? "more " : "",
                    estimate.mean() / std::chrono::hours{1},
                    100 * estimate.life_s.half_width(sampling.confidence) / estimate.life_s.mean,
                    100 * sampling.confidence),
        fmt::format("One in ten fails within {} (B10), and half within {}.",
                    readable(estimate.curve.time_to_lose(0.1)),
                    readable(estimate.curve.time_to_lose(0.5))),
        end_in_words(result)};
    if (estimate.mission_chance) {
        sentences.push_back(mission_in_words(sampling, *estimate.mission_chance));
    }
    return sentences;
}

std::string limit_in_words(const LifetimeSubject& subject, const LifeTarget& target,
                           const std::optional<AmbientLimit>& limit) {
    const std::string goal =
        target.survival
            ? fmt::format("{:g}% survive {}", 100 * *target.survival, readable(target.life))
            : fmt::format("it lasts {} on average", readable(target.life));
    if (!limit) {
        return fmt::format("There is no ambient down to {} at which {}.", readable(coldest_ambient),
                           goal);
    }
    const std::string warning = heat_warning(subject, limit->hottest_core);
    return fmt::format("The hottest ambient at which {} is {}{}.{}{}", goal,
                       readable(limit->ambient), limit->ambient < hottest_ambient ? "" : " or more",
                       warning.empty() ? "" : " ", warning);
}

std::vector<std::string> notes_on(const LifetimeSubject& subject, const LifetimeResult* result) {
    std::vector<std::string> notes = subject.notes;
    if (subject.scenario && subject.is_history()) {
        notes.push_back(fmt::format(
            "So far it has worn as at a steady {} ambient{}.",
            readable(subject.scenario->system.ambient),
            subject.last_ambient ? "; the last epoch had " + readable(*subject.last_ambient) : ""));
    }
    if (result != nullptr && result->hottest) {
        if (std::string warning = heat_warning(subject, *result->hottest); !warning.empty()) {
            notes.push_back(std::move(warning));
        }
    }
    if (result != nullptr && !result->estimate.precise) {
        notes.push_back(
            fmt::format("{} trials did not reach the precision; --max-trials allows more.",
                        result->estimate.trials));
    }
    if (subject.source != "table") {
        notes.emplace_back(
            "Life is modelled from an assumed reference, and counts only the worker cores' wear.");
    }
    return notes;
}

Json interval_json(const MeanEstimate& value, double confidence, double most) {
    const double margin = value.half_width(confidence);
    return Json::List{std::max(value.mean - margin, 0.0), std::min(value.mean + margin, most)};
}

Json target_json(const LifeTarget& target, const std::optional<AmbientLimit>& limit) {
    return Json::Object{{"life_s", target.life},
                        {"survival", target.survival},
                        {"ambient_celsius", limit ? celsius_of(limit->ambient) : Json()},
                        {"hottest_celsius", limit ? celsius_of(limit->hottest_core) : Json()}};
}

Listing percentile_listing(const LifetimeQuery& query, const LifetimeResult& result) {
    Listing listing{{{"name", "PERCENTILE"}, {"failed"}, {"time_s", "FAILED BY", Unit::seconds}}};
    for (const double share : query.failed_shares) {
        listing.rows.push_back(
            {fmt::format("B{:g}", 100 * share), share, result.estimate.curve.time_to_lose(share)});
    }
    return listing;
}

Listing comparison_listing(const LifetimeResult& result) {
    Listing listing{{{"method"},
                     {"description", "METHOD"},
                     {"mttf_s", "MTTF", Unit::seconds},
                     {"ratio", "OF THE ESTIMATE", Unit::share}}};
    for (const auto& [key, method, mttf] : result.comparisons) {
        listing.rows.push_back({key, fmt::format("{}{}", method, mttf ? "" : " (too long to do)"),
                                mttf, mttf ? Json(*mttf / result.estimate.mean()) : Json()});
    }
    return listing;
}

Listing curve_listing(const LifetimeResult& result) {
    Listing listing{{{"time_s"}, {"years"}, {"survival"}}};
    for (const auto& [time, alive] : survival_points(result.estimate.curve)) {
        listing.rows.push_back({time, std::round(time / year * 1e12) / 1e12, alive});
    }
    return listing;
}

Chart survival_chart(const LifetimeSubject& subject, const LifetimeQuery& query,
                     const LifetimeResult& result) {
    const SurvivalCurve& curve = result.estimate.curve;
    const std::vector<SurvivalPoint> points = survival_points(curve);
    const bool is_short = points.back().time < year;
    const Seconds unit = is_short ? Seconds{std::chrono::days{1}} : year;
    Chart chart{.title = "Survival",
                .x = {.title = fmt::format("{}{}", is_short ? "days" : "years",
                                           subject.is_history() ? " from now" : ""),
                      .low = 0},
                .y = {.title = "still working (%)", .low = 0, .high = 100},
                .series = {{"survival"}},
                .caption = fmt::format("From {} trials.", result.estimate.trials)};
    for (const auto& [time, alive] : points) {
        chart.series.front().points.emplace_back(time / unit, 100 * alive);
    }
    const auto mark = [&](std::string_view name, Seconds time) {
        if (time <= points.back().time) {
            chart.series.push_back({fmt::format("{}, {}", name, readable(time)),
                                    {{time / unit, 100 * curve.alive_at(time)}},
                                    Series::Style::dots});
        }
    };
    mark("B10", curve.time_to_lose(0.1));
    mark("mean", result.estimate.mean());
    mark("mission", query.sampling.mission.value_or(forever));
    return chart;
}

}  // namespace haof::ctl
