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

/// What the control thread has yet to hear of. Its lists never grow: faults past their length
/// are counted in the tally, but get no event.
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
    std::vector<Post> vacated;  ///< their workers have died
    std::optional<Adoption> adoption;
    bool lost_core = false;  ///< a run could not be pinned
};

}  // namespace haof
