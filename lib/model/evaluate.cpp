#include "model/evaluate.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "model/heat.hpp"
#include "model/soft_errors.hpp"

namespace haof::inline model {
namespace {

Seconds reciprocal(double rate_per_s) {
    return rate_per_s > 0 ? Seconds{1 / rate_per_s} : forever;
}

/// Returns the mean time until a core wears out or a failure at the rate `extra_per_s` comes. That
/// is the integral of the probability that neither has happened.
Seconds mean_time_to_first(const System& system, const MttfEstimate& estimate, double extra_per_s) {
    Seconds scale = reciprocal(extra_per_s);
    for (const CoreEstimate& core : estimate.cores) {
        scale = std::min(scale, core.mttf_permanent);
    }
    if (scale == forever || scale == Seconds::zero()) {
        return scale;
    }
    const auto survival = [&](double scaled_time) {
        const double time_s = scaled_time * scale.count();
        double log_alive = -extra_per_s * time_s;
        for (CoreIndex core = 0; core < estimate.cores.size(); ++core) {
            log_alive += log_survival(system.profile.wear, system.cores[core].damage,
                                      estimate.cores[core].wear_per_s * time_s);
        }
        return std::exp(log_alive);
    };
    return scale * boost::math::quadrature::gauss_kronrod<double, 31>::integrate(survival, 0.0,
                                                                                 forever.count());
}

}  // namespace

Kelvin MttfEstimate::hottest() const {
    Kelvin hottest;
    for (const CoreEstimate& core : cores) {
        hottest = std::max(hottest, core.temperature);
    }
    return hottest;
}

std::vector<Seconds> transient_mttfs(const System& system, const Plan& plan) {
    std::vector<FailureRate> failure_rates(system.cores.size());
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        if (plan.tasks[i].copies.empty()) {
            continue;  // A policy scores plans that it has only half built.
        }
        FailureRate& failure_rate = failure_rates[plan.tasks[i].copies.front().core];
        failure_rate = failure_rate + failure_rate_of(system, system.tasks[i], plan.tasks[i]);
    }
    std::vector<Seconds> mttfs(system.cores.size());
    std::ranges::transform(failure_rates, mttfs.begin(), [&](const FailureRate& failure_rate) {
        return transient_mttf(system, failure_rate);
    });
    return mttfs;
}

MttfEstimate evaluate(const System& system, const Plan& plan) {
    return evaluate_given(system, plan, transient_mttfs(system, plan));
}

MttfEstimate evaluate_given(const System& system, const Plan& plan,
                            std::span<const Seconds> transient) {
    return evaluate_usage(system, planned_usage(system, plan), transient);
}

MttfEstimate evaluate_usage(const System& system, std::span<const Usage> usage,
                            std::span<const Seconds> transient) {
    const HeatState heat{system, usage};
    const WearConstants& wear = system.profile.wear;

    MttfEstimate estimate;
    estimate.cores.reserve(system.cores.size());
    for (CoreIndex i = 0; i < system.cores.size(); ++i) {
        const Core& core = system.cores[i];
        const Kelvin temperature = heat.temperature(system, i);
        const double wear_per_s =
            damage_rate(wear, cluster_of(system, i), usage[i], temperature).total_per_s() +
            core.cycling_per_s;
        const Seconds permanent = remaining_life(wear, core.damage, wear_per_s);
        const Seconds mttf = std::min(system.mttr_ratio * transient[i], permanent);
        estimate.cores.push_back({core.cpu, temperature, usage[i].utilization(), wear_per_s,
                                  transient[i], permanent, mttf});
        estimate.mttf = std::min(estimate.mttf, mttf);
    }
    return estimate;
}

SeriesEstimate series_estimate(const System& system, const MttfEstimate& estimate,
                               Seconds repair_time) {
    double failed_jobs_per_s = 0;
    for (const CoreEstimate& core : estimate.cores) {
        failed_jobs_per_s += 1 / core.mttf_transient.count();
    }
    const double weighted_per_s = failed_jobs_per_s / system.mttr_ratio;
    const Seconds permanent = mean_time_to_first(system, estimate, 0);
    // This is Eq. 18, with the two kinds of outage added.
    const double down_per_up = repair_time.count() * (weighted_per_s + 1 / permanent.count());
    const double down_share = std::isinf(down_per_up) ? 1 : down_per_up / (1 + down_per_up);
    return {.mttf_transient = reciprocal(failed_jobs_per_s),
            .mttf_permanent = permanent,
            .mttf = mean_time_to_first(system, estimate, weighted_per_s),
            .availability = 1 - down_share,
            .downtime_per_year = down_share * year};
}

}  // namespace haof::model
