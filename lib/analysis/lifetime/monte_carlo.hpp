// Estimates the mean life and the survival curve of a LoadSharing model by sampling, with a
// confidence interval. This is the main method of `haofctl lifetime`. The trials themselves run in
// trial_kernels.hpp.

#pragma once

#include <optional>

#include "analysis/lifetime/survival_curve.hpp"
#include "analysis/lifetime/trial_kernels.hpp"
#include "base/parallel_for.hpp"

namespace haof::inline analysis {

/// An estimate makes at least min_trials and at most trial_limit trials.
inline constexpr std::int64_t min_trials = 1 << 15;
inline constexpr std::int64_t trial_limit = std::int64_t{1} << 31;

struct SamplingOptions {
    double precision = 1e-4;  ///< the half-width to stop at, as a share of the mean
    double confidence = 0.95;
    std::int64_t max_trials = 1 << 28;
    std::uint64_t seed = 1;
    /// If this is set, the estimate includes the chance of surviving for so long.
    std::optional<Seconds> mission;
    TrialKernel kernel = trial_kernels().front();
};

/// The mean of independent replicates, and how far it may be off.
struct MeanEstimate {
    double mean = 0;
    double standard_error = 0;

    /// Returns half the width of the two-sided confidence interval.
    [[nodiscard]] double half_width(double confidence) const;
};

struct LifeEstimate {
    MeanEstimate life_s;
    std::optional<MeanEstimate> mission_chance;
    SurvivalCurve curve;
    std::int64_t trials = 0;
    bool precise = false;  ///< whether the precision was reached within max_trials

    [[nodiscard]] Seconds mean() const { return Seconds{life_s.mean}; }
};

/// Estimates by randomised quasi-Monte Carlo: it samples a lattice under 128 independent shifts,
/// and doubles the points until the spread of the shifts meets the precision. The result does not
/// depend on how `parallel_for` runs its jobs.
LifeEstimate estimate_life(const LoadSharing& system, const SamplingOptions& sampling,
                           const ParallelFor& parallel_for = {});

}  // namespace haof::analysis
