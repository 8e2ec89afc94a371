#pragma once

#include <optional>
#include <vector>

#include "schedule/job.hpp"

namespace haof {

/// A run's process needs a higher level than those of the runs that it preempts.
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

    /// `level` is the least that the run will be started at.
    void add(Instant deadline, RunKey id, int level, Run& run);
    void remove(RunKey id);

    /// Starts the most urgent waiting run if it comes before the present one.
    bool promote() { return !waiting_.empty() && promote_first(); }

    /// The run that has the core, or null.
    [[nodiscard]] const StartedRun* top() const {
        return started_.empty() ? nullptr : &started_.back();
    }

    [[nodiscard]] bool idle() const { return started_.empty() && waiting_.empty(); }

private:
    bool promote_first();

    std::vector<StartedRun> waiting_;  ///< a heap
    std::vector<StartedRun> started_;
};

}  // namespace haof
