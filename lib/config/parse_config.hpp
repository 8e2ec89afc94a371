// Turns the TOML text of a configuration into a checked Config. It opens no file: the caller
// supplies the profile and the model that the text names.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string_view>

#include "config/config.hpp"
#include "model/learned_model.hpp"

namespace haof::inline config {

/// These names are indexed by InitialAssignment.
inline constexpr std::array<std::string_view, 4> initial_assignment_names{"balanced", "ctfa",
                                                                          "ptfa", "rtfa"};

/// Supplies what a configuration's text refers to.
struct ConfigContext {
    std::string file;              ///< the configuration's name in messages
    std::filesystem::path folder;  ///< the absolute folder that its relative paths start from
    /// Returns the profile that board.profile names. Throws InputError.
    std::function<BoardProfile(const std::string&)> find_profile;
    /// Returns the model that soft_errors.model names. Throws InputError.
    std::function<LearnedModel(const std::string&)> find_model;
};

/// Throws an InputError of the form "FILE:LINE: key: cause; remedy".
Config parse_config(std::string_view text, const ConfigContext& context);

}  // namespace haof::config
