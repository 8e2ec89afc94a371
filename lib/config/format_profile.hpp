// Writes a board profile as TOML. Calibration saves its result with this, and a reload compares two
// profiles by their text.
#pragma once

#include <string>

#include "model/board_profile.hpp"

namespace haof::inline config {

/// Returns the TOML text that parse_profile() reads. Wear constants at their defaults are left out.
std::string format_profile(const BoardProfile& profile);

}  // namespace haof::config
