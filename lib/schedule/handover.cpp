// The part of the Dispatcher that changes plans and tasks while jobs are in flight.

#include <algorithm>
#include <utility>

#include "schedule/dispatcher.hpp"

namespace haof {
namespace {

/// Each try takes up to three EDF tests, and the dispatch thread has little time for them.
constexpr int most_tries_at_once = 4;

/// Moves `list` into the memory of `larger`, whose further items are kept.
template <class T>
void move_into(std::vector<T>& roomier, std::vector<T>& list) {
    std::ranges::swap_ranges(list, roomier);
    list.swap(roomier);
}

}  // namespace

void Dispatcher::propose(const Timetable& timetable, Urgency urgency) {
    stand_down();
    proposal_ = timetable;
    proposed_ = std::max(urgency, proposed_.value_or(urgency));
    waiting_since_ = waiting_since_.value_or(tally_.at);
    for (CoreState& core : cores_) {
        core.affected = false;
    }
    for (TaskIndex task = 0; task < streams_.size(); ++task) {
        if (proposal_.tasks[task] != timetable_.tasks[task]) {
            for (const Slot& slot : proposal_.tasks[task].slots) {
                cores_[slot.core].affected = true;
            }
        }
    }
}

void Dispatcher::make_room(Dispatcher& roomier, std::span<const Arrival> arrivals) {
    stand_down();
    proposed_.reset();
    proposal_ = timetable_;
    move_into(roomier.streams_, streams_);
    move_into(roomier.arrivals_, arrivals_);
    move_into(roomier.tally_.tasks, tally_.tasks);
    move_into(roomier.timetable_.tasks, timetable_.tasks);
    move_into(roomier.proposal_.tasks, proposal_.tasks);
    for (const Arrival& arrival : arrivals) {
        if (arrival.task < roomier.streams_.size()) {
            std::swap(streams_[arrival.task], roomier.streams_[arrival.task]);
            tally_.tasks[arrival.task] = {};
            for (Arrival& other : arrivals_) {
                other.predecessor =
                    other.predecessor == arrival.task ? std::nullopt : other.predecessor;
            }
        }
    }
    // A task that is replaced before it has begun passes on the task that it was to replace.
    for (Arrival arrival : arrivals) {
        if (arrival.predecessor && !streams_[*arrival.predecessor].has_begun()) {
            arrival.predecessor = arrivals_[*arrival.predecessor].predecessor;
        }
        arrivals_[arrival.task] = arrival;
    }
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        std::swap(cores_[core].queue, roomier.cores_[core].queue = cores_[core].queue);
    }
    std::swap(levels_, roomier.levels_);
    std::swap(lookahead_, roomier.lookahead_);
    std::swap(releases_, roomier.releases_);
    std::swap(deadlines_, roomier.deadlines_);
    set_alarms();
}

bool Dispatcher::has_left(TaskIndex task) const {
    return timetable_.tasks[task].absent && proposal_.tasks[task].absent &&
           !streams_[task].in_flight_after(Instant::min());
}

void Dispatcher::consider_proposal() {
    bool all_ready = true;
    for (TaskIndex task = 0; task < streams_.size(); ++task) {
        all_ready &= ready_to_change(task);
    }
    const Nanos waited = tally_.at - *waiting_since_;
    if (proposed_ == Urgency::at_once || (all_ready && deadlines_hold_after_adoption())) {
        adopt_whole();
        return;
    }
    if (waited >= takeover_timeout) {
        suspend_waiting_tasks();
    }
    if (waited >= whole_takeover_timeout) {
        adopt_task_by_task();
    }
}

void Dispatcher::adopt_whole() {
    bool tasks_change = false;
    for (TaskIndex task = 0; task < streams_.size(); ++task) {
        tasks_change |= timetable_.tasks[task].absent != proposal_.tasks[task].absent;
        if (arrives(task)) {
            begin(task);
        }
    }
    timetable_ = proposal_;
    proposed_.reset();
    waiting_since_.reset();
    if (tasks_change) {
        set_alarms();
    }
    executor_.timetable_adopted(timetable_.serial);
}

// Once the last task has changed, adopt_whole() has only the cores' settings left to take.
void Dispatcher::adopt_task_by_task() {
    int tries = 0;
    for (std::size_t seen = 0; seen < streams_.size() && tries < most_tries_at_once; ++seen) {
        const TaskIndex task = next_to_try_++ % streams_.size();
        if (timetable_.tasks[task] != proposal_.tasks[task] && ready_to_change(task) &&
            !has_successor(task)) {
            try_to_adopt(task);
            ++tries;
        }
    }
}

// A task and the one that it replaces change together.
void Dispatcher::try_to_adopt(TaskIndex task) {
    const bool arriving = arrives(task);
    const TaskIndex replaced = arriving ? arrivals_[task].predecessor.value_or(task) : task;
    const Placement replaced_before = std::exchange(timetable_.tasks[replaced], {.absent = true});
    timetable_.tasks[task] = proposal_.tasks[task];
    if (!fits_beside_the_rest(timetable_.tasks[task])) {
        timetable_.tasks[task] = {.absent = true};
        timetable_.tasks[replaced] = replaced_before;
        return;
    }
    if (arriving) {
        begin(task);
    }
    if (arriving || timetable_.tasks[task].absent) {
        set_alarms();
    }
}

bool Dispatcher::fits_beside_the_rest(const Placement& placement) {
    timetable_.max_utilization = proposal_.max_utilization;
    timetable_.rt_throttle = proposal_.rt_throttle;
    return std::ranges::all_of(placement.slots, [&](const Slot& slot) {
        const auto setting = lookahead_.setting_for(streams_, timetable_, slot.core);
        if (!setting || !(cores_[slot.core].queue.idle() ||
                          lookahead_.meets_deadlines(tally_.at, streams_, timetable_, slot.core,
                                                     setting->pause))) {
            return false;
        }
        timetable_.cores[slot.core] = *setting;
        return true;
    });
}

bool Dispatcher::has_successor(TaskIndex task) const {
    return proposal_.tasks[task].absent &&
           std::ranges::any_of(arrivals_, [&](const Arrival& arrival) {
               return arrival.predecessor == task && arrives(arrival.task);
           });
}

// The tasks that go on running are then all part of the proposal, so each suspended task fits at
// the latest when its new cores have finished the old jobs. A long job is no reason to suspend any
// task.
void Dispatcher::suspend_waiting_tasks() {
    for (const JobStream& stream : streams_) {
        for (const Job& job : stream.recent_jobs()) {
            if (!job.outcome && job.release <= *waiting_since_) {
                return;
            }
        }
    }
    for (TaskIndex task = 0; task < streams_.size(); ++task) {
        if (timetable_.tasks[task] != proposal_.tasks[task]) {
            timetable_.tasks[task].slots.clear();
        }
    }
}

bool Dispatcher::arrives(TaskIndex task) const {
    return timetable_.tasks[task].absent && !proposal_.tasks[task].absent;
}

// A job must not be in flight beside a successor that runs elsewhere or in other processes.
bool Dispatcher::ready_to_change(TaskIndex task) {
    if (arrives(task)) {
        return line_up(task);
    }
    const Placement& next = proposal_.tasks[task];
    const JobStream& stream = streams_[task];
    return next.absent || std::ranges::none_of(stream.recent_jobs(), [&](const Job& job) {
               return !job.outcome && job.deadline > stream.next_release() &&
                      !same_cores(job.placement, next);
           });
}

// A new task starts now, or in its phase. A successor takes its predecessor's next release, or an
// earlier one where its period is shorter.
bool Dispatcher::line_up(TaskIndex arrival) {
    JobStream& stream = streams_[arrival];
    const Instant now = tally_.at;
    const std::optional<TaskIndex> earlier = arrivals_[arrival].predecessor;
    if (!earlier) {
        stream.set_first_release(std::max(arrivals_[arrival].first_release.value_or(now), now));
        return true;
    }
    const JobStream& old = streams_[*earlier];
    const Instant by_period = old.next_release() - old.period() + stream.period();
    const Instant by_turn =
        timetable_.tasks[*earlier].absent ? std::max(old.next_release(), now) : old.next_release();
    stream.set_first_release(std::min(by_turn, std::max(by_period, now)));
    return !old.in_flight_after(stream.next_release());
}

void Dispatcher::begin(TaskIndex task) {
    const std::optional<TaskIndex> earlier = arrivals_[task].predecessor;
    streams_[task].begin(earlier ? streams_[*earlier].next_number() : 0);
    if (!earlier) {
        return;
    }
    // Only an urgent change of plan leaves a job that would overlap the new task's first one.
    for (Job& job : streams_[*earlier].recent_jobs()) {
        if (!job.outcome && job.deadline > streams_[task].next_release()) {
            cut_short(job, JobOutcome::failed);
        }
    }
}

// Jobs in flight keep their old cores, so a core that only loses work is safe. So is an idle one,
// which can start any feasible set. Every other core gets a demand test.
bool Dispatcher::deadlines_hold_after_adoption() {
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        const std::optional<Demand>& pause = proposal_.cores[core].pause;
        if (cores_[core].affected && !cores_[core].queue.idle() &&
            !lookahead_.meets_deadlines(tally_.at, streams_, proposal_, core,
                                        pause ? pause : timetable_.cores[core].pause)) {
            return false;
        }
    }
    return true;
}

void Dispatcher::set_alarms() {
    releases_.clear();
    deadlines_.clear();
    for (TaskIndex task = 0; task < streams_.size(); ++task) {
        if (!timetable_.tasks[task].absent) {
            releases_.push({streams_[task].next_release(), task});
        }
        for (const Job& job : streams_[task].recent_jobs()) {
            if (!job.outcome) {
                deadlines_.push({job.deadline, task, job.number});
            }
        }
    }
}

}  // namespace haof
