// Reads the samples that the soft-error model is trained on, and splits them into a training set
// and a test set.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "model/learned_model.hpp"

namespace haof::inline learning {

/// Holds a soft-error rate that was simulated or measured.
struct RateSample {
    OperatingConditions at;
    double rate_per_s = 0;

    /// Returns ln(rate / flux), which is what the network learns.
    [[nodiscard]] double log_cross_section() const;
};

/// Parses CSV with the columns volts, celsius, flux, rate and optionally charge_fc. Throws an
/// InputError that names `file`.
std::vector<RateSample> parse_samples(std::string_view text, std::string_view file);

struct SampleSplit {
    std::vector<RateSample> training;
    std::vector<RateSample> test;
};

/// Splits the samples at random, except that one sample at each end of each input is always trained
/// on. The model's range is therefore that of all the samples.
SampleSplit split_samples(std::span<const RateSample> samples, double test_share,
                          std::uint64_t seed);

}  // namespace haof::learning
