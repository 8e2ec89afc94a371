#include "analysis/lifetime/monte_carlo.hpp"
#include "math/rng.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace haof::inline analysis {
namespace {

/// Stopping when the spread looks small favours runs that understate it. With this many
/// replicates the spread is known to 6%, and that costs a 95% interval a fraction of a point.
constexpr std::size_t replicates = 128;
constexpr std::size_t lane_groups = replicates / trial_lanes;

constexpr std::uint32_t points_per_job = min_trials / replicates;
constexpr std::size_t trials_per_job = points_per_job * trial_lanes;

/// The lives of one batch are held in memory at once, which takes 1 MiB.
constexpr std::size_t jobs_per_batch = 8 * lane_groups;

/// Single precision may add this relative error to a mean, and no spread would show it.
constexpr double rounding_error = 1e-7;

/// Returns the two-sided quantile of Student's t, by Fisher's expansion about the normal one.
/// Boost's students_t would add about 95 KB to the board's haofctl.
double student_quantile(double confidence) {
    constexpr double freedom = replicates - 1;
    const double z = std::numbers::sqrt2 * boost::math::erfc_inv(1 - confidence);
    return z + z * (z * z + 1) / (4 * freedom) +
           z * ((5 * z * z + 16) * z * z + 3) / (96 * freedom * freedom);
}

using ByReplicate = std::array<double, replicates>;

MeanEstimate mean_of(const ByReplicate& sums, double scale) {
    const double mean = std::accumulate(sums.begin(), sums.end(), 0.0) / replicates;
    double squares = 0;
    for (const double sum : sums) {
        squares += (sum - mean) * (sum - mean);
    }
    return {mean * scale, std::sqrt(squares / (replicates - 1) / replicates) * scale};
}

/// The running sums of all replicates. They use the same lattice points, each under its own shift.
class Replicates {
public:
    Replicates(const LoadSharing& system, const SamplingOptions& sampling)
        : tables_(system),
          kernel_(sampling.kernel),
          mission_(static_cast<float>(sampling.mission.value_or(forever) / tables_.unit)),
          shifts_(replicates * tables_.cores),
          curve_(tables_.unit) {
        Rng engine{sampling.seed};
        std::ranges::generate(shifts_, [&] { return static_cast<std::uint32_t>(engine() >> 32U); });
    }

    /// The points are doubled because the lattice is evenly spread only at a power of two.
    void double_points(const ParallelFor& parallel_for) {
        const std::uint32_t goal = std::max(2 * points_, points_per_job);
        while (points_ < goal) {
            add_batch(std::min((goal - points_) / points_per_job * lane_groups, jobs_per_batch),
                      parallel_for);
        }
    }

    [[nodiscard]] std::int64_t trials() const { return std::int64_t{points_} * replicates; }
    [[nodiscard]] const SurvivalCurve& curve() const { return curve_; }

    [[nodiscard]] MeanEstimate life_s() const {
        const auto [mean, error] = mean_of(life_sums_, tables_.unit.count() / points_);
        return {mean, std::hypot(error, rounding_error * mean)};
    }

    /// If no trial fails, or every one does, the spread is 0. The error is widened because, by the
    /// rule of three, three such trials could still be expected to go the other way.
    [[nodiscard]] MeanEstimate mission_chance() const {
        const auto [mean, error] = mean_of(survivors_, 1.0 / points_);
        return {mean, std::hypot(error, 1.5 / static_cast<double>(trials()))};
    }

private:
    struct JobSums {
        std::array<double, trial_lanes> life{};
        std::array<std::int32_t, trial_lanes> survivors{};
    };

    JobSums run_job(std::size_t job) {
        float* const lives = &lives_[job * trials_per_job];
        kernel_.run(tables_,
                    {&shifts_[job % lane_groups * trial_lanes * tables_.cores],
                     points_ + static_cast<std::uint32_t>(job / lane_groups) * points_per_job,
                     points_per_job, lives});
        JobSums sums;
        for (std::size_t first = 0; first < trials_per_job; first += trial_lanes) {
            for (std::size_t lane = 0; lane < trial_lanes; ++lane) {
                sums.life[lane] += lives[first + lane];
                sums.survivors[lane] += lives[first + lane] > mission_ ? 1 : 0;
            }
        }
        return sums;
    }

    void add_batch(std::size_t jobs, const ParallelFor& parallel_for) {
        lives_.resize(jobs * trials_per_job);
        std::vector<JobSums> sums(jobs);
        parallel_for.run(
            jobs, [&](std::size_t job, std::size_t /*thread*/) { sums[job] = run_job(job); });
        // The sums are added in the order of the jobs, not of their completion, so that they round
        // alike every time.
        for (std::size_t job = 0; job < jobs; ++job) {
            for (std::size_t lane = 0; lane < trial_lanes; ++lane) {
                life_sums_[job % lane_groups * trial_lanes + lane] += sums[job].life[lane];
                survivors_[job % lane_groups * trial_lanes + lane] += sums[job].survivors[lane];
            }
        }
        curve_.add(lives_);
        points_ += static_cast<std::uint32_t>(jobs / lane_groups) * points_per_job;
    }

    TrialTables tables_;
    TrialKernel kernel_;
    float mission_;
    std::vector<std::uint32_t> shifts_;
    std::vector<float> lives_;

    std::uint32_t points_ = 0;
    ByReplicate life_sums_{};
    ByReplicate survivors_{};
    SurvivalCurve curve_;
};

}  // namespace

double MeanEstimate::half_width(double confidence) const {
    return student_quantile(confidence) * standard_error;
}

LifeEstimate estimate_life(const LoadSharing& system, const SamplingOptions& sampling,
                           const ParallelFor& parallel_for) {
    Replicates so_far{system, sampling};
    bool precise = false;
    do {
        so_far.double_points(parallel_for);
        const MeanEstimate life = so_far.life_s();
        precise = life.half_width(sampling.confidence) <= sampling.precision * life.mean;
    } while (!precise && 2 * so_far.trials() <= std::min(sampling.max_trials, trial_limit));
    return {so_far.life_s(),
            sampling.mission ? std::optional{so_far.mission_chance()} : std::nullopt,
            so_far.curve(), so_far.trials(), precise};
}

}  // namespace haof::analysis
