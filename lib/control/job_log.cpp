#include "control/job_log.hpp"

#include <fmt/core.h>

#include "base/format.hpp"

namespace haof::inline control {
namespace {

constexpr int faulty_jobs_at_once = 1000;
constexpr Nanos faulty_job_interval = std::chrono::minutes{10};

Event headline(const JobRecord& job) {
    const std::string subject = fmt::format("job {} of '{}'", job.number, job.task);
    if (job.outcome == JobOutcome::missed) {
        return {Severity::error, "missed", subject + " missed its deadline"};
    }
    if (job.outcome == JobOutcome::failed) {
        return {Severity::error, "failed", subject + " failed"};
    }
    return {Severity::warning, "recovered", subject + " recovered"};
}

}  // namespace

JobRecord job_record(const System& system, const Job& job, std::string task,
                     std::span<const std::string> details) {
    JobRecord record{std::move(task), job.number, job.outcome.value_or(JobOutcome::missed),
                     job.placement.mode, job.deadline - job.release};
    for (std::size_t i = 0; i < job.runs.size(); ++i) {
        const Run& run = job.runs[i];
        const Fault fault = job.results[i].fault;
        record.runs.push_back({system.cores[run.slot.core].cpu,
                               cluster_of(system, run.slot.core).steps[run.slot.step].frequency,
                               run.started == Instant::min()
                                   ? std::nullopt
                                   : std::optional{run.started - job.release},
                               run.ended - job.release, job.results[i].cpu_time,
                               std::string{fault == Fault::none ? "" : name_of(fault)},
                               fault != Fault::none && i < details.size() ? details[i] : ""});
    }
    return record;
}

Event job_event(const JobRecord& record, const Job& job) {
    Event event = headline(record);
    event.task = record.task;
    for (std::size_t i = 0; i < record.runs.size(); ++i) {
        const RunRecord& run = record.runs[i];
        if (run.fault.empty()) {
            continue;
        }
        event.message +=
            fmt::format("{} run {} on cpu {} {}", event.cpu ? ";" : ":", i, run.cpu, run.fault);
        if (job.results[i].fault == Fault::overran) {
            event.message +=
                fmt::format(" of {} and was killed", readable(job.runs[i].slot.budget));
        }
        if (!run.detail.empty()) {
            event.message += fmt::format(" ({})", run.detail);
        }
        event.cpu = event.cpu.value_or(run.cpu);
    }
    if (job.uncompared()) {
        event.message += "; its result was accepted uncompared";
    }
    return event;
}

void JobLog::add(Instant now, JobRecord job) {
    if (recent_.size() == recent_jobs) {
        recent_.pop_front();
    }
    recent_.emplace_back(now, std::move(job));
}

bool JobLog::worth_keeping(Instant now, const JobRecord& job) {
    return buckets_.try_emplace({job.task, job.outcome}, faulty_jobs_at_once, faulty_job_interval)
        .first->second.take(now);
}

}  // namespace haof::control
