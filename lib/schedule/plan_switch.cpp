// The part of the Dispatcher that changes plans and tasks while jobs are in flight.

#include <algorithm>
#include <utility>

#include "schedule/dispatcher.hpp"

namespace haof::inline schedule {
namespace {

/// Each try takes up to three EDF tests, and the dispatch thread has little time for them.
constexpr int most_tries_at_once = 4;

/// Moves `list` into the memory of `larger`, whose further items are kept.
template <class T>
void move_into(std::vector<T>& larger, std::vector<T>& list) {
    std::ranges::swap_ranges(list, larger);
    list.swap(larger);
}

}  // namespace

void Dispatcher::propose(const DispatchTable& table, Urgency urgency) {
    disarm_all();
    proposal_ = table;
    proposed_ = std::max(urgency, proposed_.value_or(urgency));
    waiting_since_ = waiting_since_.value_or(counters_.at);
    for (CoreState& core : cores_) {
        core.affected = false;
    }
    for (const TaskId task : streams_.indices()) {
        if (proposal_.tasks[task] != table_.tasks[task]) {
            for (const RunSlot& slot : proposal_.tasks[task].slots) {
                cores_[slot.core].affected = true;
            }
        }
    }
}

void Dispatcher::grow(Dispatcher& larger, std::span<const AddedTask> added_tasks) {
    disarm_all();
    proposed_.reset();
    proposal_ = table_;
    move_into(larger.streams_, streams_);
    move_into(larger.added_tasks_, added_tasks_);
    move_into(larger.counters_.tasks, counters_.tasks);
    move_into(larger.table_.tasks, table_.tasks);
    move_into(larger.proposal_.tasks, proposal_.tasks);
    for (const AddedTask& added : added_tasks) {
        if (added.task < larger.streams_.next_index()) {
            std::swap(streams_[added.task], larger.streams_[added.task]);
            counters_.tasks[added.task] = {};
            for (AddedTask& other : added_tasks_) {
                other.replaces = other.replaces == added.task ? std::nullopt : other.replaces;
            }
        }
    }
    // A task that is replaced before it has begun passes on the task that it was to replace.
    for (AddedTask added : added_tasks) {
        if (added.replaces && !streams_[*added.replaces].has_begun()) {
            added.replaces = added_tasks_[*added.replaces].replaces;
        }
        added_tasks_[added.task] = added;
    }
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        std::swap(cores_[core].queue, larger.cores_[core].queue = cores_[core].queue);
    }
    std::swap(levels_, larger.levels_);
    std::swap(demand_test_, larger.demand_test_);
    std::swap(releases_, larger.releases_);
    std::swap(deadlines_, larger.deadlines_);
    set_timers();
}

bool Dispatcher::has_left(TaskId task) const {
    return table_.tasks[task].absent && proposal_.tasks[task].absent &&
           !streams_[task].in_flight_after(Instant::min());
}

void Dispatcher::consider_proposal() {
    bool all_ready = true;
    for (const TaskId task : streams_.indices()) {
        all_ready &= ready_to_change(task);
    }
    const Nanos waited = counters_.at - *waiting_since_;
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
    for (const TaskId task : streams_.indices()) {
        tasks_change |= table_.tasks[task].absent != proposal_.tasks[task].absent;
        if (is_being_added(task)) {
            begin(task);
        }
    }
    table_ = proposal_;
    proposed_.reset();
    waiting_since_.reset();
    if (tasks_change) {
        set_timers();
    }
    executor_.table_adopted(table_.serial);
}

// Once the last task has changed, adopt_whole() has only the cores' settings left to take.
void Dispatcher::adopt_task_by_task() {
    int tries = 0;
    for (std::size_t seen = 0; seen < streams_.size() && tries < most_tries_at_once; ++seen) {
        const TaskId task{next_to_try_++ % streams_.size()};
        if (table_.tasks[task] != proposal_.tasks[task] && ready_to_change(task) &&
            !is_being_replaced(task)) {
            try_to_adopt(task);
            ++tries;
        }
    }
}

// A task and the one that it replaces change together.
void Dispatcher::try_to_adopt(TaskId task) {
    const bool adding = is_being_added(task);
    const TaskId replaced = adding ? added_tasks_[task].replaces.value_or(task) : task;
    const Placement replaced_before = std::exchange(table_.tasks[replaced], {.absent = true});
    table_.tasks[task] = proposal_.tasks[task];
    if (!fits_beside_the_rest(table_.tasks[task])) {
        table_.tasks[task] = {.absent = true};
        table_.tasks[replaced] = replaced_before;
        return;
    }
    if (adding) {
        begin(task);
    }
    if (adding || table_.tasks[task].absent) {
        set_timers();
    }
}

bool Dispatcher::fits_beside_the_rest(const Placement& placement) {
    table_.max_utilization = proposal_.max_utilization;
    table_.rt_throttle = proposal_.rt_throttle;
    return std::ranges::all_of(placement.slots, [&](const RunSlot& slot) {
        const auto setting = demand_test_.setting_for(streams_, table_, slot.core);
        if (!setting || !(cores_[slot.core].queue.idle() ||
                          demand_test_.meets_deadlines(counters_.at, streams_, table_, slot.core,
                                                       setting->pause))) {
            return false;
        }
        table_.cores[slot.core] = *setting;
        return true;
    });
}

bool Dispatcher::is_being_replaced(TaskId task) const {
    return proposal_.tasks[task].absent &&
           std::ranges::any_of(added_tasks_, [&](const AddedTask& added) {
               return added.replaces == task && is_being_added(added.task);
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
    for (const TaskId task : streams_.indices()) {
        if (table_.tasks[task] != proposal_.tasks[task]) {
            table_.tasks[task].slots.clear();
        }
    }
}

bool Dispatcher::is_being_added(TaskId task) const {
    return table_.tasks[task].absent && !proposal_.tasks[task].absent;
}

// A job must not be in flight beside a successor that runs elsewhere or in other processes.
bool Dispatcher::ready_to_change(TaskId task) {
    if (is_being_added(task)) {
        return align_first_release(task);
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
bool Dispatcher::align_first_release(TaskId added) {
    JobStream& stream = streams_[added];
    const Instant now = counters_.at;
    const std::optional<TaskId> earlier = added_tasks_[added].replaces;
    if (!earlier) {
        stream.set_first_release(std::max(added_tasks_[added].first_release.value_or(now), now));
        return true;
    }
    const JobStream& old = streams_[*earlier];
    const Instant by_period = old.next_release() - old.period() + stream.period();
    const Instant by_turn =
        table_.tasks[*earlier].absent ? std::max(old.next_release(), now) : old.next_release();
    stream.set_first_release(std::min(by_turn, std::max(by_period, now)));
    return !old.in_flight_after(stream.next_release());
}

void Dispatcher::begin(TaskId task) {
    const std::optional<TaskId> earlier = added_tasks_[task].replaces;
    streams_[task].begin(earlier ? streams_[*earlier].next_number() : 0);
    if (!earlier) {
        return;
    }
    // Only an urgent change of plan leaves a job that would overlap the new task's first one.
    for (Job& job : streams_[*earlier].recent_jobs()) {
        if (!job.outcome && job.deadline > streams_[task].next_release()) {
            abort_job(job, JobOutcome::failed);
        }
    }
}

// Jobs in flight keep their old cores, so a core that only loses work is safe. So is an idle one,
// which can start any feasible set. Every other core gets a demand test.
bool Dispatcher::deadlines_hold_after_adoption() {
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        const std::optional<Demand>& pause = proposal_.cores[core].pause;
        if (cores_[core].affected && !cores_[core].queue.idle() &&
            !demand_test_.meets_deadlines(counters_.at, streams_, proposal_, core,
                                          pause ? pause : table_.cores[core].pause)) {
            return false;
        }
    }
    return true;
}

void Dispatcher::set_timers() {
    releases_.clear();
    deadlines_.clear();
    for (const TaskId task : streams_.indices()) {
        if (!table_.tasks[task].absent) {
            releases_.push({streams_[task].next_release(), task});
        }
        for (const Job& job : streams_[task].recent_jobs()) {
            if (!job.outcome) {
                deadlines_.push({job.deadline, task, job.number});
            }
        }
    }
}

}  // namespace haof::schedule
