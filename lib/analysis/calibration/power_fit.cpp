#include "analysis/calibration/power_fit.hpp"

#include <numeric>

namespace haof::inline analysis {
namespace {

/// The TX2's rail moves in steps of 76 mW.
constexpr double least_noise_watts = 0.02;

/// tegrastats shows the frequency of one instant beside the load of a whole interval, so some
/// samples are far off. Beyond this error a sample pulls no harder (Huber's loss).
constexpr double outlier_watts = 0.1;
constexpr int reweightings = 8;

/// The terms are the profile's working watts of each cluster, and last its idle watts. So
/// coefficients of 1 leave the profile as it is.
struct PowerSample {
    std::vector<double> terms;
    double watts = 0;
    std::size_t fold = 0;

    [[nodiscard]] double error(const std::vector<double>& factors) const {
        return std::inner_product(terms.begin(), terms.end(), factors.begin(), -watts);
    }
};

std::vector<PowerSample> power_samples(const BoardProfile& profile, std::span<const Activity> log) {
    std::vector<PowerSample> samples;
    for (const Activity& activity : log) {
        if (activity.cpu_watts) {
            PowerSample& sample = samples.emplace_back(
                PowerSample{std::vector<double>(profile.clusters.size() + 1), *activity.cpu_watts});
            for (const CoreActivity& core : activity.cores) {
                sample.terms[core.cluster] += working_watts(profile, core);
                sample.terms.back() += core.online ? profile.clusters[core.cluster].idle_watts : 0;
            }
        }
    }
    for (std::size_t i = 0; i < samples.size(); ++i) {
        samples[i].fold = fold_of(i, samples.size());
    }
    return samples;
}

struct Factors {
    std::vector<double> values;
    FixedCoefficients pins;
};

/// Fits repeatedly, each time fixing the least determined factor at 1, until all the rest are
/// determined.
Factors determined_factors(const Observations& observations, std::size_t terms) {
    FixedCoefficients pins(terms);
    for (;;) {
        const LinearFit fit = observations.fit(pins);
        const double significant = significant_error(observations, fit, least_noise_watts);
        std::optional<std::size_t> least_determined;
        for (std::size_t term = 0; term < terms; ++term) {
            if (!pins[term] && !is_determined(fit, term, 0, significant) &&
                (!least_determined || fit.variances[term] > fit.variances[*least_determined])) {
                least_determined = term;
            }
        }
        if (!least_determined) {
            return {fit.coefficients, pins};
        }
        pins[*least_determined] = 1;
    }
}

Factors fit_factors(const std::vector<PowerSample>& samples, std::optional<std::size_t> left_out) {
    const std::size_t terms = samples.front().terms.size();
    Factors factors;
    for (int round = 0; round < reweightings; ++round) {
        Observations observations{terms};
        for (const PowerSample& sample : samples) {
            const double error = round == 0 ? 0 : std::abs(sample.error(factors.values));
            if (sample.fold != left_out) {
                observations.add(sample.terms, sample.watts,
                                 outlier_watts / std::max(error, outlier_watts));
            }
        }
        factors = determined_factors(observations, terms);
    }
    return factors;
}

FitErrors left_out_errors(const std::vector<PowerSample>& samples) {
    const std::size_t terms = samples.front().terms.size();
    ErrorSum sum;
    for (std::size_t fold = 1; fold < folds; ++fold) {
        Observations unseen{terms};
        for (const PowerSample& sample : samples) {
            unseen.add(sample.terms, sample.watts, sample.fold == fold ? 1 : 0);
        }
        sum.add(unseen.count(), unseen.squared_error(fit_factors(samples, fold).values),
                unseen.squared_error(std::vector<double>(terms, 1)));
    }
    return sum.errors();
}

void scale(Cluster& cluster, double idle_factor, double working_factor) {
    const double idle = cluster.idle_watts;
    cluster.idle_watts = rounded(idle * idle_factor);
    for (OperatingPoint& step : cluster.steps) {
        step.busy_watts =
            rounded(cluster.idle_watts + working_factor * std::max(step.busy_watts - idle, 0.0));
    }
}

}  // namespace

std::optional<PowerFit> fit_power(const BoardProfile& profile, std::span<const Activity> log) {
    const std::vector<PowerSample> samples = power_samples(profile, log);
    if (samples.size() < least_samples) {
        return std::nullopt;
    }
    const Factors factors = fit_factors(samples, std::nullopt);
    PowerFit fit{profile, {}, left_out_errors(samples)};
    for (ClusterIndex index = 0; index < profile.clusters.size(); ++index) {
        const Cluster& before = profile.clusters[index];
        Cluster& after = fit.profile.clusters[index];
        scale(after, factors.values.back(), factors.values[index]);
        fit.constants.push_back(
            {"idle_watts", before.name, before.idle_watts, after.idle_watts, !factors.pins.back()});
        fit.constants.push_back({"busy_watts", before.name, before.steps.back().busy_watts,
                                 after.steps.back().busy_watts, !factors.pins[index]});
    }
    return fit;
}

}  // namespace haof::analysis
