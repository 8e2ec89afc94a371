#pragma once

#include <span>
#include <vector>

#include "schedule/job.hpp"

namespace haof {

/// Answers, in the middle of a schedule, whether a core will meet all its deadlines from here
/// on. Unfinished runs are demands that come once, and each task's next release only delays its
/// first deadline, so the question is one more EDF test.
class Lookahead {
public:
    explicit Lookahead(std::size_t capacity) { demands_.reserve(capacity); }

    /// Future jobs are placed as in `future`, which must be feasible by itself. It may say no
    /// where the answer would take too long to find, and never says yes wrongly.
    bool meets_deadlines(Instant now, std::span<const JobStream> streams, const Timetable& future,
                         CoreIndex core, const std::optional<Demand>& pause = std::nullopt);

    /// The setting that the core needs under `mix`, or std::nullopt if that timetable is not
    /// feasible there by itself. It is for one that no planner has checked.
    std::optional<CoreSetting> setting_for(std::span<const JobStream> streams, const Timetable& mix,
                                           CoreIndex core);

private:
    bool schedulable();
    void add_unfinished(Instant now, const Job& job, CoreIndex core);
    void add_future(Instant now, const JobStream& stream, const Placement& placement,
                    CoreIndex core);

    std::vector<Demand> demands_;
};

}  // namespace haof
