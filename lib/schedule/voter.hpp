// Majority voting on the results of a job's runs, which are compared by their digests.
#pragma once

#include <optional>
#include <span>

#include "schedule/run.hpp"

namespace haof::inline schedule {

/// Returns the first run whose result more than half of the results share, or std::nullopt if there
/// is no majority. Runs with a detected fault have no vote, so a lone result beside them wins.
std::optional<std::size_t> majority(std::span<const RunResult> runs);

/// Returns whether another run gave the same result as the run at index `run`.
bool confirmed(std::span<const RunResult> runs, std::size_t run);

/// Marks the results that lost to the `accepted` run, or all of them where none was accepted.
void mark_losers(std::span<RunResult> runs, std::optional<std::size_t> accepted);

}  // namespace haof::schedule
