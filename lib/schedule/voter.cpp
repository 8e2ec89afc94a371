#include "schedule/voter.hpp"

#include <algorithm>

namespace haof {

std::optional<std::size_t> majority(std::span<const RunResult> runs) {
    if (runs.size() == 1 && runs.front().fault == Fault::none) {
        return 0;  // The usual job has no digests to compare.
    }
    const auto votes = std::ranges::count(runs, Fault::none, &RunResult::fault);
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const auto agrees = [&](const RunResult& other) {
            return other.fault == Fault::none && other.digest == runs[i].digest;
        };
        if (runs[i].fault == Fault::none && 2 * std::ranges::count_if(runs, agrees) > votes) {
            return i;
        }
    }
    return std::nullopt;
}

void mark_losers(std::span<RunResult> runs, std::optional<std::size_t> accepted) {
    for (RunResult& run : runs) {
        if (run.fault != Fault::none) {
            continue;
        }
        if (!accepted) {
            run.fault = Fault::disputed;
        } else if (run.digest != runs[*accepted].digest) {
            run.fault = Fault::outvoted;
        }
    }
}

}  // namespace haof
