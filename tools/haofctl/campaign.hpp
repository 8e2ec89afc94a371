#pragma once

#include <array>
#include <cstdint>

#include "rehearsal.hpp"

namespace haof::ctl {

/// What a number of flipped bits did.
struct Outcomes {
    std::int64_t masked = 0;
    std::int64_t loud = 0;
    std::int64_t silent = 0;
    std::int64_t delayed = 0;  ///< of the loud and silent ones: they showed only in the next run

    [[nodiscard]] std::int64_t spoilt() const { return loud + silent; }
    [[nodiscard]] std::int64_t all() const { return masked + spoilt(); }
    Outcomes operator+(const Outcomes& more) const {
        return {masked + more.masked, loud + more.loud, silent + more.silent,
                delayed + more.delayed};
    }
};

/// Flips one bit at a time in a task, each in a new process, and compares with undisturbed runs.
class Campaign {
public:
    /// Makes the undisturbed runs. Throws if they fail or differ.
    Campaign(Rehearsal& rehearsal, Nanos patience);

    /// The shortest CPU time of those.
    [[nodiscard]] Nanos run_time() const { return shortest_; }

    /// The outcome of one flip. Throws if no bit can be flipped.
    Outcomes inject(UpsetTarget target, std::uint64_t seed);

private:
    [[nodiscard]] WorkerOrder order_for(std::uint64_t job) const;
    [[nodiscard]] Outcomes judge(const WorkerReport& report) const;
    Outcomes follow_up(const WorkerReport& report);

    Rehearsal& rehearsal_;
    Nanos budget_;
    Nanos shortest_ = Nanos::max();
    Nanos longest_{};
    std::array<std::optional<Digest>, 2> right_;  ///< by job; the second only for a resident task
};

}  // namespace haof::ctl
