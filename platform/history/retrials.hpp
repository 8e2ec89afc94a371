#pragma once

// Reads from the events how often each core has been given a retrial, so that its next quarantine
// is longer even after a restart.

#include <filesystem>
#include <vector>

#include "model/units.hpp"

namespace haof {

/// Each CPU once for every `retrial` event after its last `reinstate` event. A history that cannot
/// be read gives none, as that must not stop the daemon.
std::vector<Cpu> stored_retrials(const std::filesystem::path& history);

}  // namespace haof
