#include "schedule/dispatcher.hpp"

#include <algorithm>
#include <set>

#include "schedule/voter.hpp"

namespace haof::inline schedule {
namespace {

using namespace std::chrono_literals;

constexpr Nanos longest_grace_step = 4ms;
constexpr Nanos shortest_grace_step = 250us;
constexpr Nanos max_grace = 250ms;
/// How many budgets a spare may use when a lone result waits for it.
constexpr int confirmation_budgets = 2;
/// How often a waiting table is tried while nothing else happens.
constexpr Nanos takeover_retry_interval = 20ms;

/// A job can only preempt one with a longer relative deadline. Levels in that order therefore
/// never need changing, which matters for a resident task with threads. Past this many distinct
/// deadlines some share a level, and the levels above settle their preemptions.
constexpr std::size_t fixed_levels = 48;

ByTaskId<int> preemption_levels(const std::vector<Task>& tasks) {
    std::set<Nanos, std::greater<>> distinct;
    for (const Task& task : tasks) {
        distinct.insert(task.deadline);
    }
    const std::vector<Nanos> longest_first{distinct.begin(), distinct.end()};
    ByTaskId<int> levels;
    for (const Task& task : tasks) {
        const std::size_t rank =
            std::ranges::lower_bound(longest_first, task.deadline, std::greater{}) -
            longest_first.begin();
        levels.push_back(
            1 + static_cast<int>(rank * fixed_levels / std::max(distinct.size(), fixed_levels)));
    }
    return levels;
}

std::size_t most_jobs_in_flight(const System& system) {
    std::size_t jobs = 0;
    for (const Task& task : system.tasks) {
        jobs += jobs_in_flight(task);
    }
    return jobs;
}

// With a tight wcet, the copy beside a wrong one and then the spare may both merely overrun.
// Killing the spare would get the wrong result accepted, so it may use the time that the core can
// spare.
bool awaited_for_confirmation(const Job& job, std::size_t run) {
    return run >= job.placement.slots.size() &&
           std::ranges::count(job.results, Fault::none, &RunResult::fault) == 1;
}

}  // namespace

Dispatcher::Dispatcher(const System& system, const DispatchTable& table, Instant start,
                       Executor& executor, std::span<const std::optional<Instant>> first_releases)
    : executor_(executor),
      counters_(DispatchCounters::empty(system, start)),
      table_(table),
      proposal_(table),
      added_tasks_(system.tasks.size()),
      levels_(preemption_levels(system.tasks)),
      demand_test_(most_jobs_in_flight(system) + system.tasks.size() + 1) {
    const std::size_t most_jobs = most_jobs_in_flight(system);
    for (TaskIndex i = 0; i < system.tasks.size(); ++i) {
        streams_.emplace_back(TaskId{i}, system.tasks[i],
                              first_releases.empty() ? start : first_releases[i].value_or(start));
        if (!table.tasks[TaskId{i}].absent) {
            streams_.back().begin(0);
        }
    }
    releases_.reserve(streams_.size());
    deadlines_.reserve(most_jobs);
    set_timers();
    for (const CoreIndex domain : frequency_domains(system)) {
        cores_.push_back({CoreQueue{most_jobs * max_runs}, domain});
    }
}

void Dispatcher::run_ended(Instant now, RunKey id, const RunResult& result) {
    charge(now);
    if (lead_ && is_armed(id)) {
        disarm_all();
    }
    Job* job = streams_[id.task].in_flight(id.job);
    if (job != nullptr && now <= job->deadline && id.run < job->runs.size() &&
        job->runs[id.run].state == RunState::started) {
        end_run(*job, id.run, result);
        vote(*job);
    }
}

void Dispatcher::stop_releases(Instant last) {
    disarm_all();
    last_release_ = std::min(last_release_, last);
}

// While the dispatcher drains, a release depends on the jobs in flight at that instant, so no run
// can be armed ahead.
void Dispatcher::drain() {
    disarm_all();
    lead_.reset();
    next_arming_ = Instant::max();
    draining_ = true;
}

bool Dispatcher::would_prolong_drain(const JobStream& stream) const {
    const Instant deadline = stream.next_release() + stream.deadline();
    return std::ranges::none_of(streams_, [deadline](const JobStream& other) {
        return other.in_flight_after(deadline - Nanos{1});
    });
}

void Dispatcher::abandon(Instant now) {
    charge(now);
    stop_releases(now);
    releases_.clear();
    for (JobStream& stream : streams_) {
        for (Job& job : stream.recent_jobs()) {
            if (!job.outcome) {
                abort_job(job, JobOutcome::failed);
            }
        }
    }
}

void Dispatcher::advance(Instant now) {
    charge(now);
    for (const CoreState& core : cores_) {
        const StartedRun* top = core.queue.top();
        if (top != nullptr && top->run->left <= Nanos::zero() && top->deadline >= counters_.at) {
            enforce_budget(top->id);
        }
    }
    if (proposed_) {
        consider_proposal();
    }
    fire_timers();
    dispatch();
}

Instant Dispatcher::next_wake() const {
    Instant wake = deadlines_.earliest();
    if (counters_.at < last_release_) {
        const Instant release = lead_ ? next_release_to_handle() : releases_.earliest();
        wake = std::min({wake, release, next_arming_, last_release_});
        wake = proposed_ ? std::min(wake, counters_.at + takeover_retry_interval) : wake;
    }
    for (const CoreState& core : cores_) {
        if (const StartedRun* top = core.queue.top()) {
            wake = std::min(wake, counters_.at + top->run->left);
        }
    }
    return wake;
}

void Dispatcher::charge(Instant now) {
    if (lead_) {
        pass_armed_releases(now);
    }
    charge_until(now);
}

// A run is charged for the time that it holds the core, whether it computes or sleeps: that is
// the time that the EDF test gave it, and that it keeps others waiting.
void Dispatcher::charge_until(Instant now) {
    if (now <= counters_.at) {
        return;
    }
    const Nanos elapsed = now - counters_.at;
    counters_.at = now;
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        if (const StartedRun* top = cores_[core].queue.top()) {
            Nanos& left = top->run->left;
            left = left > elapsed ? left - elapsed : Nanos::zero();
            counters_.cores[core].busy[cores_[cores_[core].domain].step.value_or(0)] += elapsed;
        }
    }
}

void Dispatcher::enforce_budget(RunKey id) {
    Job& job = *streams_[id.task].in_flight(id.job);
    Run& run = job.runs[id.run];
    const bool awaited = awaited_for_confirmation(job, id.run);
    const Nanos allowed = (awaited ? confirmation_budgets : 1) * run.slot.budget;
    const bool deserves_more = run.grace < max_grace + allowed - run.slot.budget &&
                               executor_.was_starved(id, run, allowed);
    if (deserves_more && grant_grace(run)) {
        return;
    }
    // A spare that is stopped only for lack of time has shown no fault, so it does not leave the
    // lone result to be accepted.
    job.placement.require_agreement |= awaited && deserves_more;
    executor_.stop(id);
    end_run(job, id.run, {.fault = Fault::overran});
    vote(job);
}

// An interrupt storm or a page fault is no reason to kill a sound run while the core has time
// to spare.
bool Dispatcher::grant_grace(Run& run) {
    for (run.left = longest_grace_step; run.left >= shortest_grace_step; run.left /= 2) {
        if (demand_test_.meets_deadlines(counters_.at, streams_, table_, run.slot.core)) {
            run.grace += run.left;
            return true;
        }
    }
    run.left = Nanos::zero();
    return false;
}

// Timers fire in order of time, so that each job is still counted once after a stall.
void Dispatcher::fire_timers() {
    while (true) {
        while (!deadlines_.empty() &&
               streams_[deadlines_.first().task].in_flight(deadlines_.first().job) == nullptr) {
            deadlines_.pop();
        }
        const Instant next_release =
            releases_.earliest() < last_release_ ? releases_.earliest() : Instant::max();
        if (deadlines_.earliest() <= std::min(next_release, counters_.at)) {
            const Timer timer = deadlines_.first();
            deadlines_.pop();
            abort_job(*streams_[timer.task].in_flight(timer.job), JobOutcome::missed);
        } else if (next_release <= counters_.at) {
            const TaskId task = releases_.first().task;
            release(task);
            releases_.replace_first({streams_[task].next_release(), task});
        } else {
            return;
        }
    }
}

void Dispatcher::release(TaskId task) {
    const Placement& placement = table_.tasks[task];
    JobStream& stream = streams_[task];
    if (draining_ && would_prolong_drain(stream)) {
        stream.skip_release();
        return;
    }
    counters_.tasks[task].last_release = stream.next_release();
    if (placement.slots.empty()) {
        stream.skip_release();
        ++counters_.tasks[task].jobs.shed;
        return;
    }
    // Only an urgent change of plan leaves a job in flight on other cores. That job must not run
    // beside the task's next one.
    for (Job& earlier : stream.recent_jobs()) {
        if (!earlier.outcome && !same_cores(earlier.placement, placement)) {
            abort_job(earlier, JobOutcome::failed);
        }
    }
    Job& job = stream.release(placement);
    ++counters_.tasks[task].jobs.released;
    ++in_flight_;
    deadlines_.push({job.deadline, task, job.number});
    while (job.runs.size() < placement.slots.size()) {
        enqueue_run(job);
    }
    if (lead_) {
        start_armed_runs(job);
    }
    executor_.job_released(job);
}

void Dispatcher::enqueue_run(Job& job) {
    const RunKey id = job.add_run();
    cores_[job.runs.back().slot.core].queue.add(job.deadline, id, levels_[job.task],
                                                job.runs.back());
}

void Dispatcher::end_run(Job& job, std::size_t run, const RunResult& result) {
    job.runs[run].state = RunState::ended;
    job.runs[run].ended = counters_.at;
    job.results[run] = result;
    cores_[job.runs[run].slot.core].queue.remove(job.id_of(run));
}

void Dispatcher::vote(Job& job) {
    if (!job.all_runs_ended()) {
        return;
    }
    const std::span results{job.results.data(), job.results.size()};
    job.accepted_run = majority(results);
    const bool alone = job.uncompared();
    if ((!job.accepted_run || alone) && job.spare_unused()) {
        job.accepted_run.reset();
        enqueue_run(job);
        return;
    }
    if (alone && job.placement.require_agreement) {
        results[*job.accepted_run].fault = Fault::unconfirmed;
        job.accepted_run.reset();
    }
    mark_losers(results, job.accepted_run);
    const bool flawless =
        std::ranges::count(results, Fault::none, &RunResult::fault) == std::ssize(results);
    close(job, !job.accepted_run ? JobOutcome::failed
               : flawless        ? JobOutcome::ok
                                 : JobOutcome::recovered);
}

void Dispatcher::abort_job(Job& job, JobOutcome outcome) {
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        if (job.runs[run].state == RunState::started) {
            executor_.stop(job.id_of(run));
        }
        if (job.runs[run].state != RunState::ended) {
            end_run(job, run, {.fault = Fault::unfinished});
        }
    }
    close(job, outcome);
}

void Dispatcher::close(Job& job, JobOutcome outcome) {
    job.outcome = outcome;
    --in_flight_;
    count_ended_job(counters_, job);
    executor_.job_ended(job);
}

void Dispatcher::dispatch() {
    for (CoreState& core : cores_) {
        core.starting = core.queue.promote();
    }
    if (lead_) {
        find_next_runs();
    }
    set_steps();
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        if (cores_[core].starting) {
            const StartedRun& top = *cores_[core].queue.top();
            top.run->state = RunState::started;
            top.run->started = counters_.at;
            executor_.start(top.id, core, top.level);
        }
    }
    if (lead_) {
        arm_next_runs();
    }
}

// A frequency domain runs as fast as any of its cores needs. Across a change of plan its frequency
// therefore rises before load arrives, and falls only after the load has left.
void Dispatcher::set_steps() {
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        const StartedRun* top = cores_[core].queue.top();
        const StepIndex idle = table_.cores[core].idle_step;
        const std::optional<NextRun>& next = cores_[core].next;
        const StepIndex need = std::max(idle, top != nullptr ? top->run->slot.step
                                              : next         ? next->step
                                                             : idle);
        StepIndex& wanted = cores_[cores_[core].domain].wanted_step;
        wanted = cores_[core].domain == core ? need : std::max(wanted, need);
        counters_.cores[core].idle_step = idle;
    }
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        CoreState& state = cores_[core];
        if (state.domain == core && state.step != state.wanted_step) {
            state.step = state.wanted_step;
            executor_.set_step(core, state.wanted_step);
        }
    }
}

}  // namespace haof::schedule
