// Times the bit flip that a worker is asked to inject into a run.
#pragma once

#include <optional>

#include "injection/upset.hpp"
#include "worker/child.hpp"

namespace haof::inline worker {

/// Flips the bit when the run has used the CPU time that its upset names. The worker shares the
/// run's CPU, so the run stands still while its clock is read.
class Injector {
public:
    /// Begins to watch the run of `child`, which starts now.
    void arm(const std::optional<Upset>& upset, const Child& child);

    /// Flips the bit if it is due. Otherwise returns how soon to call again, or std::nullopt for
    /// never.
    std::optional<Nanos> poll(Child& child);

    /// Stops watching the run, and returns what became of its upset.
    UpsetReport disarm();

private:
    std::optional<Upset> upset_;
    pid_t leader_ = 0;
    Nanos due_{};   ///< on the CPU clock of the leader's process tree
    Nanos left_{};  ///< until the upset, at the last poll
    Nanos pause_{};
    UpsetReport report_;
};

}  // namespace haof::worker
