// Turns jobs that have ended into records and events, and chooses which of them the history keeps.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>

#include "control/records.hpp"
#include "control/token_bucket.hpp"
#include "schedule/job.hpp"

namespace haof::inline control {

/// Returns the record of a job that has ended. `details` describe each run's fault, and may be
/// empty.
JobRecord job_record(const System& system, const Job& job, std::string task,
                     std::span<const std::string> details = {});

/// Returns the event for a job that was recovered, failed or missed. It says what went wrong in
/// each run.
Event job_event(const JobRecord& record, const Job& job);

/// Chooses the jobs that the history lists one by one. All are counted, but a row for each would
/// wear out the disk.
class JobLog {
public:
    static constexpr std::size_t recent_jobs = 256;

    void add(Instant now, JobRecord job);
    [[nodiscard]] RecentJobs recent() const { return {{recent_.begin(), recent_.end()}}; }

    /// Returns whether a faulty job is stored for good. Each task has its own limit, so one that
    /// always fails leaves room for the others.
    bool worth_keeping(Instant now, const JobRecord& job);

private:
    std::deque<std::pair<Instant, JobRecord>> recent_;
    std::map<std::pair<std::string, JobOutcome>, TokenBucket> buckets_;
};

}  // namespace haof::control
