// The EDF test for a core in the middle of its schedule. The dispatcher uses it to decide whether a
// new plan may take over, and whether a run may have more time.
#pragma once

#include <span>
#include <vector>

#include "schedule/job.hpp"

namespace haof::inline schedule {

/// Answers, in the middle of a schedule, whether a core will meet all its deadlines from here
/// on. Unfinished runs are demands that come once, and each task's next release only delays its
/// first deadline, so the question is one more EDF test.
class OnlineDemandTest {
public:
    explicit OnlineDemandTest(std::size_t capacity) { demands_.reserve(capacity); }

    /// Returns whether the core meets all deadlines if future jobs are placed as in `future`, which
    /// must be feasible by itself. It may return false where the answer would take too long to
    /// find, but never returns true wrongly.
    bool meets_deadlines(Instant now, const ByTaskId<JobStream>& streams,
                         const DispatchTable& future, CoreIndex core,
                         const std::optional<Demand>& pause = std::nullopt);

    /// Returns the setting that the core needs under `mix`, or std::nullopt if that table is not
    /// feasible there by itself. It serves for a mix of two plans, which no planner has checked.
    std::optional<CoreSetting> setting_for(const ByTaskId<JobStream>& streams,
                                           const DispatchTable& mix, CoreIndex core);

private:
    bool schedulable();
    void add_unfinished(Instant now, const Job& job, CoreIndex core);
    void add_future(Instant now, const JobStream& stream, const Placement& placement,
                    CoreIndex core);

    std::vector<Demand> demands_;
};

}  // namespace haof::schedule
