#include "lifetime/lifetime_result.hpp"

#include "analysis/lifetime/approximations.hpp"
#include "analysis/lifetime/exact.hpp"
#include "analysis/lifetime/hottest_ambient.hpp"

namespace haof::ctl {
namespace {

std::vector<Comparison> comparisons_of(const LoadSharing& system, const LifetimeQuery& query) {
    const auto sampled = [&](const LoadSharing& simpler) {
        return estimate_life(simpler, query.sampling, query.parallel_for).mean();
    };
    const std::optional<ExactLife> exact = exact_life(system);
    std::vector<Comparison> comparisons{
        {"exact", "exact integration", exact ? std::optional{exact->mean} : std::nullopt},
        {"first_failure", "first failure", sampled(until_first_failure(system))},
        {"sum_of_mttfs", "sum of MTTFs", sum_of_mttfs(system)},
        {"worst_temperature", "worst-case temperature", sampled(at_worst_temperature(system))}};
    if (system.phases.size() > 1) {
        comparisons.push_back(
            {"mean_ageing", "mean ageing rate", sampled(with_mean_ageing(system))});
    }
    return comparisons;
}

LifetimeResult estimate_of(const LoadSharing& system, const LifetimeQuery& query) {
    return {estimate_life(system, query.sampling, query.parallel_for), system.cores(),
            fatal_failures(system),
            query.compare ? comparisons_of(system, query) : std::vector<Comparison>{}};
}

}  // namespace

LifetimeResult estimate_for(const LifetimeSubject& subject, const LifetimeQuery& query,
                            const WhatIf& what_if) {
    if (!subject.scenario) {
        return estimate_of(subject.fixed, query);
    }
    LifetimeScenario scenario = *subject.scenario;
    scenario.system.ambient = what_if.ambient.value_or(scenario.system.ambient);
    for (Phase& phase : scenario.phases) {
        phase.load *= what_if.load.value_or(1);
    }
    PlannedLife planned = plan_for_failures(scenario, query.parallel_for);
    const bool goes_on_as_before =
        !what_if.ambient && !what_if.load && scenario.phases.front().length == forever;
    if (subject.is_history() && goes_on_as_before) {
        start_as_recorded(planned.sharing, subject.recorded);
    }
    LifetimeResult result = estimate_of(planned.sharing, query);
    result.ambient = scenario.system.ambient;
    result.hottest = planned.hottest;
    return result;
}

std::optional<AmbientLimit> ambient_limit(const LifetimeSubject& subject,
                                          const LifetimeQuery& query, std::optional<double> load) {
    const LifeTarget& target = query.target.value();
    const LifetimeQuery plain{query.sampling, query.parallel_for};
    Kelvin hottest_core;
    const auto life_at = [&](Kelvin ambient) {
        const LifetimeResult result = estimate_for(subject, plain, {ambient, load});
        const Seconds life = target.survival
                                 ? result.estimate.curve.time_to_lose(1 - *target.survival)
                                 : result.estimate.mean();
        // The search ends on the last ambient that met the target.
        hottest_core = life >= target.life ? result.hottest.value() : hottest_core;
        return life;
    };
    const std::optional<Kelvin> ambient =
        hottest_ambient_for(target.life, subject.scenario.value().system.ambient, life_at);
    return ambient ? std::optional{AmbientLimit{*ambient, hottest_core}} : std::nullopt;
}

}  // namespace haof::ctl
