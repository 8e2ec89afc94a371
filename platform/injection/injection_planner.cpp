#include "injection/injection_planner.hpp"

#include <algorithm>

namespace haof::inline injection {
namespace {

bool costs_the_process(Fault fault) {
    return fault == Fault::crashed || fault == Fault::outvoted || fault == Fault::disputed;
}

}  // namespace

InjectionPlanner::InjectionPlanner(LiveInjection injection, std::size_t tasks)
    : chosen_(injection.share), random_(injection.seed), targets_(tasks) {}

void InjectionPlanner::grow(InjectionPlanner& larger) {
    std::ranges::copy(targets_, larger.targets_.begin());
    targets_.swap(larger.targets_);
}

std::optional<InjectionPlanner::PlannedUpset> InjectionPlanner::choose_upset(const Job& job) {
    Target& target = targets_[job.task];
    if (!target.span || !chosen_(random_)) {
        return std::nullopt;
    }
    target.copy %= job.placement.slots.size();
    target.last_injected_job = job.number;
    const UpsetTarget where = random_() % 2 == 0 ? UpsetTarget::registers : UpsetTarget::memory;
    return PlannedUpset{target.copy, Upset::drawn(random_, *target.span, where)};
}

void InjectionPlanner::learn_from(const Job& job) {
    Target& target = targets_[job.task];
    for (std::size_t run = 0; run < job.results.size(); ++run) {
        const Fault fault = job.results[run].fault;
        const bool stray = run != target.copy && fault != Fault::none && fault != Fault::disputed;
        counts_.stray_faults += stray ? 1 : 0;
    }
    if (job.outcome == JobOutcome::ok) {
        // The shortest run counts, as others may include the start of a resident process.
        target.span = std::min(target.span.value_or(Nanos::max()), job.results.front().cpu_time);
    } else if (job.number >= target.last_injected_job && target.copy < job.results.size() &&
               costs_the_process(job.results[target.copy].fault)) {
        target.copy = (target.copy + 1) % job.placement.slots.size();
    }
}

void InjectionPlanner::count(const UpsetReport& report) {
    counts_.flips += report.flipped ? 1 : 0;
    counts_.error = std::max(counts_.error, report.error);
}

}  // namespace haof::injection
