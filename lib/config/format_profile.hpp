#pragma once

#include <string>

#include "model/profile.hpp"

namespace haof {

/// The TOML text that parse_profile() reads. Wear constants at their defaults are left out.
std::string format_profile(const Profile& profile);

}  // namespace haof
