// The mailbox in which the dispatch thread leaves what the control thread has yet to learn.
#pragma once

#include <array>
#include <boost/circular_buffer.hpp>
#include <optional>
#include <vector>

#include "control/job_log.hpp"
#include "executor/worker_pool.hpp"
#include "worker/messages.hpp"

namespace haof::inline executor {

struct EndedJob {
    Instant at;
    Job job;
};

struct FaultedJob : EndedJob {
    std::array<FaultText, max_runs> details;
};

/// What a worker reported between runs.
struct WorkerNotice {
    TaskId task{};
    WorkerReport::Kind kind = WorkerReport::Kind::stray_output;
    FaultText detail;
};

struct PlanSwitch {
    Instant at;
    std::uint64_t serial = 0;
};

/// The lists never grow, because the dispatch thread must not allocate. A fault that finds its list
/// full is still counted, but gets no event.
struct DispatchEvents {
    static constexpr std::size_t most_faults = 256;

    static constexpr std::size_t most_notices = 16;

    explicit DispatchEvents(std::size_t tasks) {
        notices.reserve(most_notices);
        faults.reserve(most_faults);
        dead_workers.reserve(tasks * max_runs);
    }

    void clear() {
        ended.clear();
        faults.clear();
        notices.clear();
        dead_workers.clear();
        plan_switch.reset();
        lost_core = false;
    }

    boost::circular_buffer<EndedJob> ended{JobLog::recent_jobs};
    std::vector<FaultedJob> faults;
    std::vector<WorkerNotice> notices;
    std::vector<WorkerId> dead_workers;  ///< the workers that have died
    std::optional<PlanSwitch> plan_switch;
    bool lost_core = false;  ///< a run could not be pinned
};

}  // namespace haof::executor
