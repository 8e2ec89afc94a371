#include "soft_errors/condition_sweep.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/errors.hpp"
#include "math/latin_hypercube.hpp"
#include "model/flux.hpp"
#include "soft_errors/soft_error_commands.hpp"

namespace haof::design {
namespace {

void read_range(const Arguments& arguments, std::string_view name, Bounds<double> bounds,
                TrainedRange& range) {
    const std::vector<double> ends = numbers_in_option(arguments, name, ':', bounds);
    if (ends.size() > 2 || !std::ranges::is_sorted(ends)) {
        throw InputError{fmt::format("{}: give one number or LOW:HIGH, such as {:g}:{:g}", name,
                                     range.low, range.high)};
    }
    if (!ends.empty()) {
        range = {ends.front(), ends.back()};
    }
}

/// Rounds to six digits within the range, so that the file is readable and holds exactly what was
/// simulated.
double rounded_within(const TrainedRange& range, double value) {
    return std::clamp(std::stod(fmt::format("{:.6g}", value)), range.low, range.high);
}

}  // namespace

std::vector<Option> sweep_options() {
    return {{"--samples", "N", "How many conditions to simulate (1000)"},
            {"--volts", "LOW:HIGH", "The supply voltages (0.7:1.2)"},
            {"--celsius", "LOW:HIGH", "The temperatures (-40:125)"},
            {"--flux", "LOW:HIGH", "Particles per cm2 and second (0.001:10000)"},
            sample_seed_option};
}

ConditionSweep read_sweep(const Arguments& arguments) {
    ConditionSweep sweep{.seed = sample_seed(arguments)};
    read_range(arguments, "--volts", {0.05, 20}, sweep.volts);
    read_range(arguments, "--celsius", celsius_bounds, sweep.celsius);
    read_range(arguments, "--flux", {1e-12, highest_flux}, sweep.flux);
    sweep.samples = arguments.integer("--samples", {1, 100'000}).value_or(sweep.samples);
    return sweep;
}

std::vector<OperatingConditions> conditions_of(const ConditionSweep& sweep) {
    const auto& [volts, celsius, flux, samples, seed] = sweep;
    std::vector<OperatingConditions> conditions{{volts.low, celsius.low, flux.low},
                                                {volts.high, celsius.high, flux.low},
                                                {volts.low, celsius.high, flux.high},
                                                {volts.high, celsius.low, flux.high}};
    conditions.resize(std::min(conditions.size(), samples));

    Rng rng{seed};
    const std::size_t inner = samples - conditions.size();
    const std::vector<double> v = latin_shares(inner, rng);
    const std::vector<double> t = latin_shares(inner, rng);
    const std::vector<double> f = latin_shares(inner, rng);
    for (std::size_t i = 0; i < inner; ++i) {
        conditions.push_back(
            {rounded_within(volts, std::lerp(volts.low, volts.high, v[i])),
             rounded_within(celsius, std::lerp(celsius.low, celsius.high, t[i])),
             rounded_within(flux, flux.low * std::pow(flux.high / flux.low, f[i]))});
    }
    return conditions;
}

std::vector<double> numbers_in_option(const Arguments& arguments, std::string_view name,
                                      char separator, Bounds<double> bounds) {
    std::vector<double> numbers;
    const std::optional<std::string> text = arguments.text(name);
    for (std::size_t start = 0; text && start <= text->size();) {
        const std::size_t end = std::min(text->find(separator, start), text->size());
        const Arguments part{{{std::string{name}, text->substr(start, end - start)}}};
        numbers.push_back(part.number(name, bounds).value());
        start = end + 1;
    }
    return numbers;
}

}  // namespace haof::design
