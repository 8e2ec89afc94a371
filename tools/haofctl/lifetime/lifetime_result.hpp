// Computes the numbers of `haofctl lifetime`: it plans for each core failure where there are tasks,
// and estimates the life with lib/analysis/lifetime. presentation.hpp turns the result into text.
#pragma once

#include "lifetime/lifetime_subject.hpp"

namespace haof::ctl {

/// Holds the MTTF by another method, for --compare.
struct Comparison {
    std::string_view key;
    std::string_view method;
    std::optional<Seconds> mttf;  ///< std::nullopt if exact integration would take too long
};

/// Holds the life of a subject at one ambient temperature and load.
struct LifetimeResult {
    LifeEstimate estimate;
    std::size_t cores = 0;
    FatalFailures fatal;
    std::vector<Comparison> comparisons;  ///< empty without --compare

    // These two are set only for a subject with tasks to plan.
    std::optional<Kelvin> ambient;
    std::optional<Kelvin> hottest;
};

/// Throws Infeasible where the tasks do not fit even before a failure.
LifetimeResult estimate_for(const LifetimeSubject& subject, const LifetimeQuery& query,
                            const WhatIf& what_if);

/// Holds the hottest ambient at which the query's target is met, and the temperature of the hottest
/// core there.
struct AmbientLimit {
    Kelvin ambient;
    Kelvin hottest_core;
};

/// Returns std::nullopt if no ambient is cold enough. The query must have a target, and the subject
/// must have tasks.
std::optional<AmbientLimit> ambient_limit(const LifetimeSubject& subject,
                                          const LifetimeQuery& query, std::optional<double> load);

}  // namespace haof::ctl
