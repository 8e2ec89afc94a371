// The part of the Dispatcher that arms runs: it hands an idle core its next run before the release.
//
// Only a release puts work on an idle core, because a spare follows its copies on their own core.
// Under one dispatch table the run that EDF will start there is therefore known in advance. Every
// function that could change it calls disarm_all() first.

#include <algorithm>
#include <tuple>

#include "schedule/dispatcher.hpp"

namespace haof::inline schedule {

void Dispatcher::arm_ahead(Nanos lead) {
    lead_ = lead;
}

void Dispatcher::find_next_runs() {
    next_arming_ = Instant::max();
    const auto unoccupied = [](const CoreState& core) { return core.unoccupied(); };
    if (proposed_ || std::ranges::none_of(cores_, unoccupied)) {
        return;
    }
    const Instant later =
        releases_.visit_until(std::min(counters_.at + *lead_, last_release_ - Nanos{1}),
                              [this](const Timer& release) { consider_release(release.task); });
    if (later < last_release_) {
        next_arming_ = later - *lead_;
    }
    for (CoreState& core : cores_) {
        // A job in flight may still need the process that is to make the run.
        if (core.unoccupied() && core.next &&
            streams_[core.next->id.task].in_flight_after(Instant::min())) {
            core.next.reset();
        }
    }
}

void Dispatcher::consider_release(TaskId task) {
    const JobStream& stream = streams_[task];
    const auto& slots = table_.tasks[task].slots;
    const auto turn = [](const NextRun& run) {
        return std::tie(run.release, run.deadline, run.id);
    };
    for (std::size_t run = 0; run < slots.size(); ++run) {
        const NextRun candidate{stream.next_release(),
                                stream.next_release() + stream.deadline(),
                                {task, stream.next_number(), run},
                                slots[run].step};
        CoreState& core = cores_[slots[run].core];
        if (core.unoccupied() && (!core.next || turn(candidate) < turn(*core.next))) {
            core.next = candidate;
        }
    }
}

void Dispatcher::arm_next_runs() {
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        std::optional<NextRun>& next = cores_[core].next;
        if (next && next->arming == Arming::due) {
            const TaskId task = next->id.task;
            const Job job{task, next->id.job, next->release, next->deadline, table_.tasks[task]};
            next->arming = executor_.arm(job, next->id.run, core, levels_[task]) ? Arming::armed
                                                                                 : Arming::declined;
        }
    }
}

// If all runs of a job are armed, the dispatcher need not wake until one of their budgets, the
// deadline or the period is over. That saves one wake-up in three.
Instant Dispatcher::next_release_to_handle() const {
    Instant first = Instant::max();
    const Instant later = releases_.visit_until(counters_.at + *lead_, [&](const Timer& release) {
        const JobStream& stream = streams_[release.task];
        Nanos leave = std::min(stream.deadline(), stream.period());
        for (const RunSlot& slot : table_.tasks[release.task].slots) {
            const CoreState& core = cores_[slot.core];
            const bool starts_itself = core.armed() && core.next->id.task == release.task;
            leave = starts_itself ? std::min(leave, slot.budget) : Nanos::zero();
        }
        const bool shed = table_.tasks[release.task].slots.empty();
        first = std::min(first, shed ? release.at : release.at + leave);
    });
    return std::min(first, later);
}

// Each armed job is released at its own instant, so that its run is charged from then on.
void Dispatcher::pass_armed_releases(Instant now) {
    while (true) {
        Instant first = now;
        for (const CoreState& core : cores_) {
            first = core.armed() ? std::min(first, core.next->release) : first;
        }
        if (first == now) {
            return;
        }
        charge_until(first);
        fire_timers();
    }
}

// An armed run has its core before any job that is released later, however late the dispatcher
// learns of the release.
void Dispatcher::start_armed_runs(Job& job) {
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        CoreState& core = cores_[job.runs[run].slot.core];
        if (core.next && core.next->id == job.id_of(run)) {
            if (core.armed() && core.queue.promote()) {
                job.runs[run].state = RunState::started;
                job.runs[run].started = counters_.at;
            }
            core.next.reset();
        }
    }
}

bool Dispatcher::is_armed(RunKey id) const {
    return std::ranges::any_of(
        cores_, [id](const CoreState& core) { return core.armed() && core.next->id == id; });
}

// A run that cannot be disarmed shows that its release has come, even if the dispatcher has not
// been told that time yet.
void Dispatcher::disarm_all() {
    std::optional<Instant> reached;
    for (CoreState& core : cores_) {
        if (core.armed() && !executor_.disarm(core.next->id)) {
            reached = std::max(core.next->release, reached.value_or(counters_.at));
        } else {
            core.next.reset();
        }
    }
    if (reached) {
        charge(*reached);
        fire_timers();
    }
}

}  // namespace haof::schedule
