#pragma once

#include <filesystem>
#include <optional>

#include "model/profile.hpp"

namespace haof {

/// The TX2's profile on a TX2. On another board with cpufreq and a thermal zone, one built from
/// sysfs, whose voltages, watts and thermal constants are assumptions. Otherwise nothing.
/// `root` stands for "/" in tests.
std::optional<Profile> recognise_board(const std::filesystem::path& root = "/");

/// For profile = "auto". Throws InputError where there is no such board.
Profile detect_profile();

/// For profile = "auto" where only a model is needed: the TX2 where there is no such board.
Profile detect_profile_or_tx2();

}  // namespace haof
