// Turns one LifetimeResult into sentences, rows and a chart, for the terminal and for HTML pages
// alike.
#pragma once

#include "html/page.hpp"
#include "lifetime/lifetime_result.hpp"

namespace haof::ctl {

/// Describes the subject, with its ambient and load, in one sentence.
std::string subject_in_words(const LifetimeSubject& subject, const WhatIf& what_if);

/// Returns sentences on the mean life, B10 (the time by which 10% of boards have failed), the
/// failures that end the life, and the chance of surviving --mission.
std::vector<std::string> result_in_words(const LifetimeSubject& subject, const LifetimeQuery& query,
                                         const LifetimeResult& result);

std::string limit_in_words(const LifetimeSubject& subject, const LifeTarget& target,
                           const std::optional<AmbientLimit>& limit);

/// Returns the notes to print: the subject's own, warnings about `result` unless it is null, and a
/// reminder that the life is modelled.
std::vector<std::string> notes_on(const LifetimeSubject& subject, const LifetimeResult* result);

/// Formats a probability as a percentage, with enough digits to tell it from 0% and from 100%.
std::string percent_of(double chance);

/// Returns the confidence interval as [low, high], cut off at 0 and at `most`.
Json interval_json(const MeanEstimate& value, double confidence, double most = forever.count());
Json target_json(const LifeTarget& target, const std::optional<AmbientLimit>& limit);

Listing percentile_listing(const LifetimeQuery& query, const LifetimeResult& result);
Listing comparison_listing(const LifetimeResult& result);
Listing curve_listing(const LifetimeResult& result);
Chart survival_chart(const LifetimeSubject& subject, const LifetimeQuery& query,
                     const LifetimeResult& result);

}  // namespace haof::ctl
