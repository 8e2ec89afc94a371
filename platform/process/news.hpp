// The mailbox in which the dispatch thread leaves what the control thread has yet to learn.
#pragma once

#include <array>
#include <boost/circular_buffer.hpp>
#include <optional>
#include <vector>

#include "control/job_log.hpp"
#include "process/crew.hpp"
#include "process/messages.hpp"

namespace haof {

struct EndedJob {
    Instant at;
    Job job;
};

struct FaultedJob : EndedJob {
    std::array<Detail, max_runs> details;
};

/// What a worker reported between runs.
struct WorkerNotice {
    TaskIndex task = 0;
    WorkerReport::Kind kind = WorkerReport::Kind::stray_output;
    Detail detail;
};

struct Adoption {
    Instant at;
    std::uint64_t serial = 0;
};

/// The lists never grow, because the dispatch thread must not allocate. A fault that finds its list
/// full is still counted, but gets no event.
struct News {
    static constexpr std::size_t most_faults = 256;

    static constexpr std::size_t most_notices = 16;

    explicit News(std::size_t tasks) {
        notices.reserve(most_notices);
        faults.reserve(most_faults);
        vacated.reserve(tasks * max_runs);
    }

    void clear() {
        ended.clear();
        faults.clear();
        notices.clear();
        vacated.clear();
        adoption.reset();
        lost_core = false;
    }

    boost::circular_buffer<EndedJob> ended{JobLog::recent_jobs};
    std::vector<FaultedJob> faults;
    std::vector<WorkerNotice> notices;
    std::vector<Post> vacated;  ///< the workers that have died
    std::optional<Adoption> adoption;
    bool lost_core = false;  ///< a run could not be pinned
};

}  // namespace haof
