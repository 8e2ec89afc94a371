#include "schedule/voter.hpp"

#include <algorithm>

namespace haof::inline schedule {

namespace {

std::ptrdiff_t votes_for(std::span<const RunResult> runs, std::size_t run) {
    return std::ranges::count_if(runs, [&](const RunResult& other) {
        return other.fault == Fault::none && other.digest == runs[run].digest;
    });
}

}  // namespace

std::optional<std::size_t> majority(std::span<const RunResult> runs) {
    if (runs.size() == 1 && runs.front().fault == Fault::none) {
        return 0;  // The usual job has no digests to compare.
    }
    const auto votes = std::ranges::count(runs, Fault::none, &RunResult::fault);
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (runs[i].fault == Fault::none && 2 * votes_for(runs, i) > votes) {
            return i;
        }
    }
    return std::nullopt;
}

bool confirmed(std::span<const RunResult> runs, std::size_t run) {
    return votes_for(runs, run) > 1;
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

}  // namespace haof::schedule
