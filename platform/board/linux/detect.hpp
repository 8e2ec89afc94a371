// Works out which board this machine is, for a configuration with profile = "auto".
#pragma once

#include <filesystem>
#include <optional>

#include "model/board_profile.hpp"

namespace haof::inline board {

/// Returns the TX2's profile on a TX2. On another board with cpufreq and a thermal zone it builds
/// one from sysfs, whose voltages, watts and thermal constants are assumptions. Otherwise it
/// returns std::nullopt. `root` stands for "/" in tests.
std::optional<BoardProfile> recognise_board(const std::filesystem::path& root = "/");

/// Returns this machine's profile. Throws InputError if no board is recognised.
BoardProfile detect_profile();

/// Falls back to the TX2's profile if no board is recognised, for callers that only need a model.
BoardProfile detect_profile_or_tx2();

}  // namespace haof::board
