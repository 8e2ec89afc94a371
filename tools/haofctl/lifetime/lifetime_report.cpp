#include "lifetime/lifetime_report.hpp"

#include <fmt/format.h>

#include "common/listings.hpp"
#include "lifetime/presentation.hpp"

namespace haof::ctl {
namespace {

Json::Object lifetime_json(const LifetimeQuery& query, const LifetimeResult& result) {
    const LifeEstimate& estimate = result.estimate;
    const SamplingOptions& sampling = query.sampling;
    Json::Object json{{"mttf_s", estimate.mean()},
                      {"ci95_s", interval_json(estimate.life_s, 0.95)},
                      {"confidence", sampling.confidence},
                      {"interval_s", interval_json(estimate.life_s, sampling.confidence)},
                      {"precise", estimate.precise},
                      {"trials", estimate.trials},
                      {"b10_s", estimate.curve.time_to_lose(0.1)},
                      {"median_s", estimate.curve.time_to_lose(0.5)},
                      {"cores", result.cores},
                      {"fatal_failures", Json::List{result.fatal.fewest, result.fatal.most}},
                      {"ambient_celsius", celsius_of(result.ambient)},
                      {"hottest_celsius", celsius_of(result.hottest)},
                      {"percentiles", percentile_listing(query, result).json()}};
    if (const std::optional<MeanEstimate>& chance = estimate.mission_chance) {
        json.emplace_back("mission", Json::Object{{"time_s", sampling.mission},
                                                  {"survival", chance->mean},
                                                  {"ci95", interval_json(*chance, 0.95, 1)}});
    }
    return json;
}

}  // namespace

void LifetimeReport::add_to(Page& page) const {
    page.paragraph(subject);
    if (!sentences.empty()) {
        page.paragraph(fmt::format("{}", fmt::join(sentences, " ")));
    }
    for (const Chart& chart : charts) {
        page.chart(chart);
    }
    for (const Listing& table : tables) {
        page.table(table);
    }
    if (!notes.empty()) {
        page.paragraph(fmt::format("{}", fmt::join(notes, " ")));
    }
}

LifetimeReport life_report(const LifetimeSubject& subject, const LifetimeQuery& query) {
    WhatIf what_if = query.what_ifs.front();
    const LifetimeResult result = estimate_for(subject, query, what_if);
    if (!subject.is_history()) {
        what_if.ambient = result.ambient;
    }
    LifetimeReport report{subject_in_words(subject, what_if),
                          result_in_words(subject, query, result),
                          {percentile_listing(query, result)},
                          {survival_chart(subject, query, result)},
                          notes_on(subject, &result),
                          lifetime_json(query, result),
                          curve_listing(result)};
    if (query.target) {
        const std::optional<AmbientLimit> limit = ambient_limit(subject, query, what_if.load);
        report.sentences.push_back(limit_in_words(subject, *query.target, limit));
        report.json.emplace_back("target", target_json(*query.target, limit));
    }
    if (query.compare) {
        report.json.emplace_back("comparisons",
                                 report.tables.emplace_back(comparison_listing(result)).json());
    }
    report.json.emplace_back("curve", report.csv.json());
    return report;
}

}  // namespace haof::ctl
