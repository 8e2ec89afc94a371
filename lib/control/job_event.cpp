#include "control/job_event.hpp"

#include <fmt/core.h>

#include "text/format.hpp"

namespace haof {
namespace {

Event headline(const Job& job, const std::string& name) {
    const std::string subject = fmt::format("job {} of '{}'", job.number, name);
    if (job.outcome == JobOutcome::missed) {
        return {Severity::error, "missed", subject + " missed its deadline"};
    }
    if (job.outcome == JobOutcome::failed) {
        return {Severity::error, "failed", subject + " failed"};
    }
    return {Severity::warning, "recovered", subject + " recovered"};
}

}  // namespace

Event job_event(const System& system, const Job& job, std::span<const std::string> details) {
    Event event = headline(job, system.tasks[job.task].name);
    event.task = system.tasks[job.task].name;
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        const Fault fault = job.results[run].fault;
        if (fault == Fault::none) {
            continue;
        }
        const Slot& slot = job.runs[run].slot;
        const Cpu cpu = system.cores[slot.core].cpu;
        event.message +=
            fmt::format("{} run {} on cpu {} {}", event.cpu ? ";" : ":", run, cpu, name_of(fault));
        if (fault == Fault::overran) {
            event.message += fmt::format(" of {} and was killed", readable(slot.budget));
        }
        if (run < details.size() && !details[run].empty()) {
            event.message += fmt::format(" ({})", details[run]);
        }
        event.cpu = event.cpu.value_or(cpu);
    }
    return event;
}

}  // namespace haof
