#include "simulation/virtual_cores.hpp"

#include <algorithm>

#include "schedule/job_ring.hpp"

namespace haof::inline simulation {

VirtualCores::VirtualCores(const System& system, const DispatchTable& table, Instant start,
                           TaskModel& task_model)
    : task_model_(task_model), now_(start), dispatcher_(system, table, start, *this) {
    for (const CoreIndex domain : frequency_domains(system)) {
        cores_.push_back({cluster_of(system, domain).steps, domain});
    }
    for (const Task& task : system.tasks) {
        jobs_.emplace_back(ring_length(task));
    }
}

void VirtualCores::run_until(Instant end) {
    step_to(now_);
    while (now_ < end) {
        step_to(std::min(next_event(), end));
    }
}

void VirtualCores::run_out() {
    step_to(now_);
    while (!dispatcher_.finished()) {
        step_to(next_event());
    }
}

void VirtualCores::grow(const System& system, std::span<const AddedTask> added_tasks) {
    Dispatcher larger{system, empty_dispatch_table(system), now_, *this};
    dispatcher_.grow(larger, added_tasks);
    jobs_.resize(system.tasks.size());
    for (const AddedTask& added : added_tasks) {
        jobs_[added.task].resize(ring_length(system.tasks[position_of(added.task)]));
    }
}

void VirtualCores::set_lost(CoreIndex core, bool lost) {
    cores_[core].lost = lost;
    if (lost) {
        for (Process& process : cores_[core].processes) {
            process.left = {};
            process.result.fault = Fault::not_started;
        }
    }
}

void VirtualCores::job_released(const Job& job) {
    in_ring(jobs_[job.task], job.number) = &job;
}

void VirtualCores::start(RunKey key, CoreIndex core, int level) {
    const Job& job = job_of(key);
    std::vector<Process>& processes = cores_[core].processes;
    // Among equals the first to come keeps the core.
    Process& process =
        *processes.emplace(std::ranges::lower_bound(processes, level, {}, &Process::level));
    process.key = key;
    process.level = level;
    process.step = job.runs[key.run].slot.step;
    if (cores_[core].lost) {
        process.result.fault = Fault::not_started;
        return;
    }
    const SimulatedRun simulated = task_model_.simulate_run(job, key.run);
    process.left = simulated.time;
    process.result = {simulated.fault, simulated.digest, simulated.time};
}

void VirtualCores::stop(RunKey key) {
    std::erase_if(cores_[job_of(key).runs[key.run].slot.core].processes,
                  [key](const Process& process) { return process.key == key; });
}

const Job& VirtualCores::job_of(RunKey key) const {
    return *in_ring(jobs_[key.task], key.job);
}

double VirtualCores::speed(const VirtualCore& core) const {
    return core.steps[cores_[core.domain].step].frequency.mhz() /
           core.steps[core.processes.back().step].frequency.mhz();
}

Nanos VirtualCores::time_to_finish(const VirtualCore& core) const {
    const Process& running = core.processes.back();
    if (cores_[core.domain].step == running.step) {
        return running.left;
    }
    return std::chrono::ceil<Nanos>(running.left / speed(core));
}

Instant VirtualCores::next_event() const {
    Instant next = dispatcher_.next_wake();
    for (const VirtualCore& core : cores_) {
        if (!core.processes.empty()) {
            next = std::min(next, now_ + time_to_finish(core));
        }
    }
    return next;
}

void VirtualCores::step_to(Instant time) {
    const Nanos elapsed = time - now_;
    ended_.clear();
    for (CoreIndex index = 0; index < cores_.size(); ++index) {
        VirtualCore& core = cores_[index];
        if (core.processes.empty()) {
            continue;
        }
        Process& running = core.processes.back();
        const StepIndex step = cores_[core.domain].step;
        task_model_.ran(running.key, index, step, now_, time);
        if (elapsed >= time_to_finish(core)) {
            ended_.push_back(running);
            core.processes.pop_back();
        } else {
            running.left -=
                step == running.step ? elapsed : std::chrono::floor<Nanos>(elapsed * speed(core));
        }
    }
    now_ = time;
    for (const Process& process : ended_) {
        dispatcher_.run_ended(now_, process.key, process.result);
    }
    dispatcher_.advance(now_);
}

}  // namespace haof::simulation
