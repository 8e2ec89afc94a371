// Chooses the voltages, temperatures and particle fluxes that `haof-design soft-errors
// characterize` samples, from the ranges on its command line.

#pragma once

#include <vector>

#include "cli/command.hpp"
#include "model/learned_model.hpp"

namespace haof::design {

/// The conditions that a characterisation covers.
struct ConditionSweep {
    TrainedRange volts{0.7, 1.2};
    TrainedRange celsius{-40, 125};
    TrainedRange flux{1e-3, 1e4};
    std::size_t samples = 1000;
    std::uint64_t seed = 1;
};

std::vector<Option> sweep_options();

/// Throws InputError for a bad range.
ConditionSweep read_sweep(const Arguments& arguments);

/// Returns the four corners of voltage and temperature first, so that a model's range is the
/// sweep's and a circuit that fails does so early. The rest is a Latin hypercube, even in the
/// logarithm of the flux.
std::vector<OperatingConditions> conditions_of(const ConditionSweep& sweep);

/// Returns the numbers between the `separator`s of an option's value, or an empty list if it was
/// not given. Throws InputError.
std::vector<double> numbers_in_option(const Arguments& arguments, std::string_view name,
                                      char separator, Bounds<double> bounds);

}  // namespace haof::design
