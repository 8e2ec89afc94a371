// Turns the TOML text of a board profile into a checked BoardProfile.
#pragma once

#include <string_view>

#include "model/profile.hpp"

namespace haof {

/// Throws an InputError that names `file`, the line and the key.
Profile parse_profile(std::string_view text, std::string_view file);

}  // namespace haof
