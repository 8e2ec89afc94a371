// A fault-injection campaign on one task, for `haofctl inject`. It flips a bit in a run, and
// classifies the effect as masked (the result is right), detected (the run shows a fault) or silent
// (the result is wrong, and no fault shows).
#pragma once

#include <array>
#include <cstdint>

#include "measure/standalone_runner.hpp"

namespace haof::ctl {

/// Counts the outcomes of a number of flipped bits.
struct InjectionOutcomes {
    std::int64_t masked = 0;
    std::int64_t detected = 0;  ///< `loud` in the output
    std::int64_t silent = 0;
    std::int64_t delayed = 0;  ///< the detected and silent ones that showed only in the next run

    [[nodiscard]] std::int64_t unmasked() const { return detected + silent; }
    [[nodiscard]] std::int64_t all() const { return masked + unmasked(); }
    InjectionOutcomes operator+(const InjectionOutcomes& more) const {
        return {masked + more.masked, detected + more.detected, silent + more.silent,
                delayed + more.delayed};
    }
};

/// Flips one bit at a time in a task, each in a new process, and compares the result with that of
/// reference runs without a flip.
class InjectionCampaign {
public:
    /// Makes the reference runs, each of which may take up to `timeout`. Throws if they fail or
    /// differ.
    InjectionCampaign(StandaloneRunner& runner, Nanos timeout);

    /// Returns the shortest CPU time of the reference runs.
    [[nodiscard]] Nanos run_time() const { return shortest_; }

    /// Flips one bit, and returns its outcome as a count of one. Throws if no bit can be flipped.
    InjectionOutcomes inject(UpsetTarget target, std::uint64_t seed);

private:
    [[nodiscard]] WorkerCommand command_for(std::uint64_t job) const;
    [[nodiscard]] InjectionOutcomes classify(const WorkerReport& report) const;
    InjectionOutcomes classify_with_next_run(const WorkerReport& report);

    StandaloneRunner& runner_;
    Nanos budget_;
    Nanos shortest_ = Nanos::max();
    Nanos longest_{};
    /// These are the right results by job. Only a resident task has the second.
    std::array<std::optional<Digest>, 2> reference_digests_;
};

}  // namespace haof::ctl
