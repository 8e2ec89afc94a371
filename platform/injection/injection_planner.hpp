// Decides which runs get a flipped bit under `haofd --inject`. It runs on the dispatch thread.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "injection/upset.hpp"
#include "schedule/job.hpp"

namespace haof::inline injection {

/// Chooses the runs that get an upset, so that no job has two faulty ones. A resident process can
/// keep a flipped bit for a later job, so a task's upsets go to the same copy until its process has
/// been replaced.
class InjectionPlanner {
public:
    struct PlannedUpset {
        std::size_t run = 0;
        Upset upset;
    };

    InjectionPlanner(LiveInjection injection, std::size_t tasks);

    /// Makes room for more tasks by swapping buffers with `larger`.
    void grow(InjectionPlanner& larger);
    void forget(TaskId task) { targets_[task] = {}; }

    /// Chooses the upset of a job at its release. Returns std::nullopt if the job gets none, as is
    /// the case until a run of the task has shown how long it computes.
    std::optional<PlannedUpset> choose_upset(const Job& job);
    /// Learns from a job that has ended how long the task computes, and whether its process was
    /// replaced.
    void learn_from(const Job& job);
    void count(const UpsetReport& report);

    [[nodiscard]] const InjectionCounts& counts() const { return counts_; }

private:
    struct Target {
        std::optional<Nanos> span;
        std::size_t copy = 0;
        std::uint64_t last_injected_job = 0;
    };

    std::bernoulli_distribution chosen_;
    Rng random_;
    ByTaskId<Target> targets_;
    InjectionCounts counts_;
};

}  // namespace haof::injection
