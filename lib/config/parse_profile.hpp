// Turns the TOML text of a board profile into a checked BoardProfile.
#pragma once

#include <string_view>

#include "model/board_profile.hpp"

namespace haof::inline config {

/// Throws an InputError that names `file`, the line and the key.
BoardProfile parse_profile(std::string_view text, std::string_view file);

}  // namespace haof::config
