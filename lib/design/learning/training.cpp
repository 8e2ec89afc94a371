#include "design/learning/training.hpp"

#include <cmath>
#include <set>

#include "design/learning/network_fit.hpp"
#include "math/least_squares.hpp"

namespace haof::inline learning {
namespace {

template <class Input>
std::set<double> values_of(std::span<const RateSample> samples, Input input) {
    std::set<double> values;
    for (const RateSample& sample : samples) {
        values.insert(std::invoke(input, sample.at));
    }
    return values;
}

TrainedRange range_of(const std::set<double>& values) {
    return {*values.begin(), *values.rbegin()};
}

/// Leaves out the powers that so few samples, or so few different values, cannot determine.
FixedCoefficients undetermined_terms(std::size_t samples, std::size_t voltages,
                                     std::size_t temperatures) {
    std::size_t degree = charge_degree;
    while (degree > 1 && (degree + 1) * (degree + 2) > samples) {
        --degree;
    }
    FixedCoefficients fixed;
    for (std::size_t i = 0; i <= charge_degree; ++i) {
        for (std::size_t j = 0; i + j <= charge_degree; ++j) {
            const bool fitted = i + j <= degree && i < voltages && j < temperatures;
            fixed.push_back(fitted ? std::nullopt : std::optional{0.0});
        }
    }
    return fixed;
}

ChargeTerms fit_charge(const LearnedModel& model, std::span<const RateSample> samples,
                       const FixedCoefficients& fixed) {
    ChargeTerms coefficients{};
    Observations observations{coefficients.size()};
    for (const RateSample& sample : samples) {
        observations.add(model.charge_terms(sample.at), sample.at.charge_fc.value_or(0));
    }
    std::ranges::copy(observations.fit(fixed).coefficients, coefficients.begin());
    return coefficients;
}

}  // namespace

LearnedModel train_model(std::span<const RateSample> samples, std::uint64_t seed) {
    const std::set<double> voltages = values_of(samples, &OperatingConditions::volts);
    const std::set<double> temperatures = values_of(samples, &OperatingConditions::celsius);
    const auto charge = [](const OperatingConditions& at) { return at.charge_fc.value_or(0); };
    LearnedModel model{range_of(voltages), range_of(temperatures),
                       range_of(values_of(samples, &OperatingConditions::flux)),
                       range_of(values_of(samples, charge))};
    model.charge_coefficients = fit_charge(
        model, samples, undetermined_terms(samples.size(), voltages.size(), temperatures.size()));

    std::vector<Example> examples;
    for (const RateSample& sample : samples) {
        examples.push_back({model.inputs(sample.at), sample.log_cross_section()});
    }
    model.network = fit_network(examples, seed);
    return model;
}

RelativeErrors relative_errors(
    std::span<const RateSample> samples,
    const std::function<double(const OperatingConditions&)>& rate_per_s) {
    RelativeErrors errors;
    for (const RateSample& sample : samples) {
        const double error = std::abs(rate_per_s(sample.at) / sample.rate_per_s - 1);
        errors.largest = std::max(errors.largest, error);
        errors.mean += error / static_cast<double>(samples.size());
    }
    return errors;
}

RelativeErrors errors_in_service(const LearnedModel& model, std::span<const RateSample> samples) {
    return relative_errors(samples, [&](const OperatingConditions& at) {
        return model.rate_per_s({at.volts, at.celsius, at.flux});
    });
}

}  // namespace haof::learning
