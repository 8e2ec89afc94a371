// The ready queue of one core, in earliest-deadline-first (EDF) order, and the mapping from that
// order to the fixed priorities that the kernel enforces.
#pragma once

#include <optional>
#include <vector>

#include "schedule/job.hpp"

namespace haof::inline schedule {

/// The highest preemption level. A run's process needs a higher level than the runs that it
/// preempts.
inline constexpr int highest_level = 86;

struct StartedRun {
    Instant deadline;
    RunKey id;
    int level = 0;
    Run* run = nullptr;  ///< within its job, which stays in place while it is in flight
};

/// One core's runs in EDF order. A run only ever preempts runs with later deadlines, so those
/// that have started form a stack, and fixed priorities then make the kernel follow EDF without
/// a running process ever being touched.
class CoreQueue {
public:
    explicit CoreQueue(std::size_t capacity);

    /// Queues a run, which will be started at `level` or higher.
    void add(Instant deadline, RunKey id, int level, Run& run);
    void remove(RunKey id);

    /// Marks the most urgent waiting run as started if it preempts the present one, and returns
    /// whether it did.
    bool promote() { return !waiting_.empty() && promote_first(); }

    /// Returns the run that has the core, or null if the core is idle.
    [[nodiscard]] const StartedRun* top() const {
        return started_.empty() ? nullptr : &started_.back();
    }

    [[nodiscard]] bool idle() const { return started_.empty() && waiting_.empty(); }

private:
    bool promote_first();

    std::vector<StartedRun> waiting_;  ///< a heap
    std::vector<StartedRun> started_;
};

}  // namespace haof::schedule
