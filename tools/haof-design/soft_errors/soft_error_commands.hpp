// The `haof-design soft-errors` commands, and the options that they share. `characterize` simulates
// samples, `train` fits a model to them, and `predict` queries the model.

#pragma once

#include "cli/command.hpp"

namespace haof::design {

Command characterize_command();
Command train_command();
Command predict_command();

std::vector<Command> soft_error_commands();

inline constexpr Option sample_seed_option{"--seed", "N", "The seed of the random draws (1)"};
std::uint64_t sample_seed(const Arguments& arguments);

/// Returns the file that --output names. Throws InputError if it cannot be created, or is a file
/// that one of the options `inputs` names, so that this is known before the work and not after.
std::string checked_output(const Arguments& arguments, std::span<const std::string_view> inputs);

}  // namespace haof::design
