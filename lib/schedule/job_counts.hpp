// How jobs can end, and the counts and run times that are kept for each task.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline schedule {

enum class JobOutcome : std::uint8_t { ok, recovered, failed, missed };

inline constexpr std::array<std::string_view, 4> outcome_names{"ok", "recovered", "failed",
                                                               "missed"};

inline std::string_view name_of(JobOutcome outcome) {
    return outcome_names[static_cast<std::size_t>(outcome)];
}

/// Each finished job is in exactly one of ok, recovered, failed and missed.
struct JobCounts {
    std::uint64_t released = 0;
    std::uint64_t ok = 0;
    std::uint64_t recovered = 0;  ///< a result was accepted in time, though a run was faulty
    std::uint64_t failed = 0;     ///< no result could be accepted
    std::uint64_t missed = 0;     ///< its deadline passed first
    std::uint64_t shed = 0;       ///< periods without a release, as the task was shed
    /// Jobs of a comparing mode whose result was accepted although no second run confirmed it.
    std::uint64_t uncompared = 0;
    /// Jobs whose accepted result did not reach the task's output file.
    std::uint64_t unpublished = 0;

    [[nodiscard]] std::uint64_t finished() const { return ok + recovered + failed + missed; }
    bool operator==(const JobCounts&) const = default;

    JobCounts& operator+=(const JobCounts& more) {
        released += more.released;
        ok += more.ok;
        recovered += more.recovered;
        failed += more.failed;
        missed += more.missed;
        shed += more.shed;
        uncompared += more.uncompared;
        unpublished += more.unpublished;
        return *this;
    }
};

/// Compares measured run times with declared ones. All fields but `worst_share` cover only the runs
/// that gave a result.
struct RunTimes {
    std::uint64_t runs = 0;
    Nanos measured{};  ///< the sum of their CPU times
    Nanos declared{};  ///< the sum of their worst cases at the frequencies they ran at
    Nanos longest{};   ///< the largest CPU time
    /// The largest share of its budget for which a run held its core, computing or asleep. A run
    /// that was killed for overrunning makes it at least 1.
    double worst_share = 0;

    bool operator==(const RunTimes&) const = default;

    RunTimes& operator+=(const RunTimes& more) {
        return *this = {runs + more.runs, measured + more.measured, declared + more.declared,
                        std::max(longest, more.longest), std::max(worst_share, more.worst_share)};
    }
};

}  // namespace haof::schedule
