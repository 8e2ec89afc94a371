#pragma once

#include <string_view>

#include "model/profile.hpp"

namespace haof {

/// A board profile from its TOML text. Throws InputError, which names `file`.
Profile parse_profile(std::string_view text, std::string_view file);

}  // namespace haof
