// Writes a board profile as TOML. Calibration saves its result with this, and a reload compares two
// profiles by their text.
#pragma once

#include <string>

#include "model/profile.hpp"

namespace haof {

/// Returns the TOML text that parse_profile() reads. Wear constants at their defaults are left out.
std::string format_profile(const Profile& profile);

}  // namespace haof
