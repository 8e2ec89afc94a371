// Trains the learned soft-error model on samples and measures its errors, for haof-design.
#pragma once

#include <functional>

#include "design/learning/rate_samples.hpp"

namespace haof::inline learning {

/// Fewer samples say little about three inputs, let alone about 73 weights.
inline constexpr std::size_t fewest_training_samples = 8;

/// There must be at least fewest_training_samples, and either all or none must have a charge.
LearnedModel train_model(std::span<const RateSample> samples, std::uint64_t seed);

/// Holds errors as shares of the true rate.
struct RelativeErrors {
    double largest = 0;
    double mean = 0;
};

RelativeErrors relative_errors(std::span<const RateSample> samples,
                               const std::function<double(const OperatingConditions&)>& rate_per_s);

/// Returns the model's errors when it is given only voltage, temperature and flux, as in the
/// daemon.
RelativeErrors errors_in_service(const LearnedModel& model, std::span<const RateSample> samples);

}  // namespace haof::learning
