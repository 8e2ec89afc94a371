// Counts from the history's events how often each core has had a retrial, that is, has been let out
// of quarantine on trial. The daemon reads this at its start, so that a core's next quarantine is
// longer even after a restart.
#pragma once

#include <filesystem>
#include <vector>

#include "base/units.hpp"

namespace haof::inline history {

/// Returns each CPU once for every `retrial` event after its last `reinstate` event. A history that
/// cannot be read gives an empty list, as that must not stop the daemon.
std::vector<Cpu> stored_retrials(const std::filesystem::path& history);

}  // namespace haof::history
