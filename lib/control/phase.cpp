#include "control/phase.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "schedule/online_demand_test.hpp"

namespace haof::inline control {
namespace {

/// Each write covers the releases of this long, which bounds the wear of the disk.
constexpr Nanos coverage_length = std::chrono::minutes{15};
/// A write starts this long before the first release that it is to cover.
constexpr Nanos coverage_lead = std::chrono::minutes{2};
/// The dispatcher starts within this time of the decision to release a job late.
constexpr Nanos start_allowance = std::chrono::milliseconds{20};

/// The last release of the phase that is not after `time`, or else its first.
Instant last_release_by(const Phase& phase, Instant time) {
    return phase.release + std::max(time - phase.release, Nanos{}) / phase.period * phase.period;
}

/// Whether every deadline holds if the tasks begin at these times.
bool can_start(const System& system, const DispatchTable& table,
               std::span<const std::optional<Instant>> times, Instant now) {
    ByTaskId<JobStream> streams;
    for (TaskIndex task = 0; task < system.tasks.size(); ++task) {
        const Instant first = times[task].value_or(now);
        streams.emplace_back(TaskId{task}, system.tasks[task],
                             first < now ? first - start_allowance : first);
    }
    OnlineDemandTest demand_test{streams.size() + 1};
    for (CoreIndex core = 0; core < table.cores.size(); ++core) {
        if (!demand_test.meets_deadlines(now, streams, table, core, table.cores[core].pause)) {
            return false;
        }
    }
    return true;
}

Event phase_event(const Task& task, Nanos wait, std::int64_t skipped) {
    const std::string next = wait < Nanos::zero()
                                 ? fmt::format("a job starts now, {} late", readable(-wait))
                                 : fmt::format("its next job is in {}", readable(wait));
    const std::string lost =
        skipped == 0 ? ""
                     : fmt::format("; {} that fell due while haofd was down will not run",
                                   counted(skipped, "job"));
    return {skipped == 0 ? Severity::info : Severity::warning,
            "phase",
            fmt::format("{} keeps its phase, and {}{}", in_quotes(task.name), next, lost),
            {},
            task.name};
}

}  // namespace

PhaseTracker::PhaseTracker(Phases stored, Instant now) : latest_(std::move(stored.tasks)) {
    for (auto& [name, phase] : latest_) {
        if (stored.released_until) {
            phase.release = last_release_by(phase, std::min(*stored.released_until, now));
        }
    }
}

FirstReleases PhaseTracker::first_releases(const System& system, const DispatchTable& table,
                                           Instant now) {
    FirstReleases first;
    for (const Task& task : system.tasks) {
        first.times.push_back(next_release(task, now));
    }
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        if (!first.times[i]) {
            continue;
        }
        const Task& task = system.tasks[i];
        Instant& time = *first.times[i];
        Phase& latest = latest_.at(task.name);
        if (const Instant overdue = time - task.period;
            overdue > latest.release && now - overdue <= task.period / 2) {
            time = overdue;
            time += can_start(system, table, first.times, now) ? Nanos{} : task.period;
        }
        first.events.push_back(
            phase_event(task, time - now, (time - latest.release) / task.period - 1));
        latest = {time - task.period, task.period};
    }
    return first;
}

std::optional<Instant> PhaseTracker::next_release(const Task& task, Instant now) const {
    const auto found = latest_.find(task.name);
    if (task.release_at_start || found == latest_.end()) {
        return std::nullopt;
    }
    return last_release_by({found->second.release, task.period}, now) + task.period;
}

std::optional<Phases> PhaseTracker::update(const System& system, const Counters& counters,
                                           bool force) {
    if (finished_) {
        return std::nullopt;
    }
    ingest(system, counters);
    Phases wanted{latest_, counters.at + coverage_length};
    for (const Task& task : system.tasks) {
        if (!task.release_at_start) {
            // A task that has never run is about to.
            wanted.tasks.try_emplace(task.name, Phase{counters.at, task.period});
        }
    }
    if (wanted.tasks.empty() ? given_.tasks.empty() : !force && covers(wanted, counters.at)) {
        return std::nullopt;
    }
    return given_ = std::move(wanted);
}

std::optional<Phases> PhaseTracker::finish(const System& system, const Counters& counters) {
    ingest(system, counters);
    finished_ = true;
    return given_.tasks.empty() ? std::nullopt : std::optional{Phases{latest_}};
}

// A task that no longer keeps a phase is remembered for one period, in case it comes back.
void PhaseTracker::ingest(const System& system, const Counters& counters) {
    std::map<std::string, Phase> kept;
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        const Task& task = system.tasks[i];
        const auto known = latest_.find(task.name);
        std::optional<Instant> release = counters.tasks[i].last_release;
        if (known != latest_.end()) {
            release = std::max(release, std::optional{known->second.release});
            latest_.erase(known);
        }
        if (release && !task.release_at_start) {
            kept[task.name] = {*release, task.period};
        }
    }
    std::erase_if(latest_, [&](const auto& absent) {
        return absent.second.release + absent.second.period <= counters.at;
    });
    latest_.merge(kept);
}

bool PhaseTracker::covers(const Phases& wanted, Instant now) const {
    return std::ranges::equal(wanted.tasks, given_.tasks, [&](const auto& is, const auto& was) {
        const auto& [name, phase] = is;
        const Instant soon = last_release_by(phase, now + coverage_lead);
        return name == was.first && phase.period == was.second.period &&
               last_release_by(was.second, phase.release) == phase.release &&
               soon <= given_.released_until;
    });
}

}  // namespace haof::control
