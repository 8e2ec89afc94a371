#include "executor/process_executor.hpp"

#include <sys/epoll.h>

#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

namespace haof::inline executor {
namespace {

/// In an epoll key this run number stands for the task's input reader instead of a worker.
constexpr std::size_t reader_slot = max_runs;

static_assert(highest_level + 1 < input_priority);

}  // namespace

ProcessExecutor::ProcessExecutor(const Config& config, Board& board, bool real_time,
                                 const Wakeup& wakeup, LiveInjection injection)
    : cores_(config.system.cores),
      board_(board),
      real_time_(real_time),
      wakeup_(wakeup),
      events_(or_throw(::epoll_create1(EPOLL_CLOEXEC), "making an epoll set")),
      tokens_(cores_.size()),
      injection_planner_(injection, config.programs.size()),
      mailbox_(config.programs.size()) {
    failed_starts_.reserve(config.programs.size() * max_runs + cores_.size());
    while (tasks_.size() < config.programs.size()) {
        tasks_.push_back(links_for(config, tasks_.next_index()));
    }
}

ProcessExecutor::Buffers ProcessExecutor::buffers_for(const Config& config,
                                                      std::span<const AddedTask> added_tasks) {
    const std::size_t ids = config.programs.size();
    Buffers buffers{ByTaskId<TaskLinks>(ids), {}, InjectionPlanner{{}, ids}, DispatchEvents{ids}};
    buffers.failed_starts.reserve(ids * max_runs + cores_.size());
    for (const AddedTask& added : added_tasks) {
        buffers.tasks[added.task] = links_for(config, added.task);
    }
    return buffers;
}

void ProcessExecutor::grow(Buffers& buffers) {
    for (const TaskId task : tasks_.indices()) {
        if (buffers.tasks[task].jobs.empty()) {
            std::swap(tasks_[task], buffers.tasks[task]);
        }
    }
    tasks_.swap(buffers.tasks);
    failed_starts_.swap(buffers.failed_starts = failed_starts_);
    injection_planner_.grow(buffers.injection_planner);
    swap_mailbox(buffers.mailbox);
}

void ProcessExecutor::detach(TaskId task, TaskLinks& empty) {
    for (const WorkerLink& worker : tasks_[task].workers) {
        unwatch(worker.socket);
    }
    if (tasks_[task].reader) {
        unwatch(tasks_[task].reader->descriptor());
    }
    injection_planner_.forget(task);
    std::swap(tasks_[task], empty);
}

ProcessExecutor::TaskLinks ProcessExecutor::links_for(const Config& config, TaskId task) {
    const Program& program = config.programs[position_of(task)];
    const Task& timing = config.system.tasks[position_of(task)];
    TaskLinks links{timing.name, timing.period, timing.repeatable};
    links.jobs.resize(jobs_in_flight(timing));
    if (!program.input.empty()) {
        links.reader = std::make_unique<InputReader>(program.input, task_credentials(program.user),
                                                     reader_priority(config, task));
        watch(links.reader->descriptor(), {task, reader_slot});
    }
    if (!program.output.empty()) {
        // A task's last result and its successor's first must reach the file in that order.
        const auto holder = std::ranges::find_if(tasks_, [&](const TaskLinks& other) {
            return other.writer && other.writer->path() == program.output;
        });
        links.writer = holder != tasks_.end() ? holder->writer
                                              : std::make_shared<OutputWriter>(program.output);
        links.producer = std::make_shared<Producer>();
        links.producer->credentials = task_credentials(program.user);
    }
    return links;
}

// Together the readers get half of the daemon's CPU at real-time priority, so that the kernel never
// throttles the dispatch thread for them. Where tasks run on that CPU too, they get none of it.
ReaderPriority ProcessExecutor::reader_priority(const Config& config, TaskId task) const {
    if (!real_time_) {
        return {normal_priority};
    }
    const std::vector<Cpu> own_cpus = allowed_cpus();
    for (CoreIndex core = 0; core < cores_.size(); ++core) {
        if (std::ranges::count(own_cpus, board_.host_cpu(core)) > 0) {
            return {input_priority};
        }
    }
    const auto readers = std::ranges::count_if(
        config.programs, [](const Program& program) { return !program.input.empty(); });
    return {input_priority, config.system.tasks[position_of(task)].period / 2 / readers};
}

void ProcessExecutor::deliver(Dispatcher& dispatcher, Instant now) {
    now_ = now;
    std::array<epoll_event, 64> ready;
    const int count = ::epoll_wait(events_.get(), ready.data(), ready.size(), 0);
    for (int i = 0; i < count; ++i) {
        const std::uint64_t key = ready[i].data.u64;
        const WorkerId source{TaskId{key / (reader_slot + 1)}, key % (reader_slot + 1)};
        if (source.run == reader_slot) {
            read_inputs(source.task);
        } else {
            read_report(source, dispatcher);
        }
    }
    while (!failed_starts_.empty()) {
        const FailedStart failed = failed_starts_.back();
        failed_starts_.pop_back();
        dispatcher.run_ended(now, failed.id, {failed.fault});
    }
}

void ProcessExecutor::attach(WorkerHandle& handle) {
    watch(handle.socket, handle.worker_id);
    worker_at(handle.worker_id) = {handle.pid, std::move(handle.socket)};
}

std::vector<Event> ProcessExecutor::output_failures() {
    std::vector<Event> events;
    for (const TaskLinks& task : tasks_) {
        if (const auto failure = task.writer ? task.writer->take_failure() : std::nullopt) {
            events.push_back({Severity::error, "output", *failure, {}, task.name});
        }
    }
    return events;
}

void ProcessExecutor::count_unpublished(DispatchCounters& counters) const {
    for (const TaskId task : tasks_.indices()) {
        if (const Producer* producer = tasks_[task].producer.get()) {
            counters.tasks[task].jobs.unpublished = producer->unpublished;
        }
    }
}

bool ProcessExecutor::is_publishing(TaskId task) const {
    return tasks_[task].producer && tasks_[task].producer->queued > 0;
}

void ProcessExecutor::finish_publishing(Instant deadline) {
    for (const TaskId task : tasks_.indices()) {
        while (is_publishing(task) && monotonic_now() < deadline) {
            std::this_thread::sleep_for(std::chrono::milliseconds{1});
        }
        if (Producer* producer = tasks_[task].producer.get()) {
            producer->unpublished += producer->queued;
        }
    }
}

// Prepares the job's entry, unless an armed run of the job has done so already.
void ProcessExecutor::open_files(const Job& job) {
    JobFiles& files = files_of(job.task, job.number);
    if (std::ranges::any_of(files.tokens, &std::optional<StartToken>::has_value)) {
        return;
    }
    files.number = job.number;
    files.release = job.release;
    files.planned_upset = injection_planner_.choose_upset(job);
    files.process_age_limit = job.placement.process_age_limit;
    for (std::size_t run = 0; run < max_runs; ++run) {
        files.budgets[run] = job.placement.slots[run < job.placement.slots.size() ? run : 0].budget;
    }
}

void ProcessExecutor::job_released(const Job& job) {
    open_files(job);
    if (InputReader* reader = tasks_[job.task].reader.get()) {
        JobFiles& files = files_of(job.task, job.number);
        files.input_pending = reader->request(job.number, job.deadline);
        files.input_error = FaultText{"reading its input has stalled"};
    }
}

WorkerCommand ProcessExecutor::command_for(RunKey id, CoreIndex core, int level) {
    const JobFiles& files = files_of(id.task, id.job);
    WorkerCommand command{.job = id.job,
                          .cpu = cores_[core].cpu,
                          .host_cpu = board_.host_cpu(core),
                          .priority = real_time_ ? level : normal_priority,
                          .release = files.release,
                          .budget = files.budgets[id.run]};
    if (files.planned_upset && files.planned_upset->run == id.run) {
        command.upset = files.planned_upset->upset;
    }
    if (const TaskLinks& task = tasks_[id.task]; files.process_age_limit) {
        command.age_limit = {*files.process_age_limit, files.release + task.period,
                             task.repeatable};
    }
    return command;
}

void ProcessExecutor::start(RunKey id, CoreIndex core, int level) {
    const WorkerId worker_id{id.task, id.run};
    WorkerLink& worker = worker_at(worker_id);
    worker.run = command_for(id, core, level);
    worker.awaits_input = files_of(id.task, id.job).input_pending;
    if (!worker.awaits_input) {
        launch(worker_id);
    }
}

// A task with an input is never armed, since the input must be read at the release. Any other
// obstacle is left for start() to report.
bool ProcessExecutor::arm(const Job& job, std::size_t run, CoreIndex core, int level) {
    const WorkerId worker_id{job.task, run};
    WorkerLink& worker = worker_at(worker_id);
    if (tasks_[job.task].reader || !worker.socket) {
        return false;
    }
    open_files(job);
    WorkerCommand command = command_for(job.id_of(run), core, level);
    command.token = tokens_.issue(core);
    if (place(worker.pid, command) != 0 || !send(worker_id, command, tokens_.file().get())) {
        return false;
    }
    worker.run = command;
    files_of(job.task, job.number).tokens[run] = command.token;
    return true;
}

// The worker learns of the cancellation at the release, before which it has no other run to make.
bool ProcessExecutor::disarm(RunKey id) {
    std::optional<StartToken>& token = files_of(id.task, id.job).tokens[id.run];
    if (!tokens_.take(*token)) {
        return false;
    }
    token.reset();
    worker_at({id.task, id.run}).run.reset();
    return true;
}

void ProcessExecutor::stop(RunKey id) {
    const WorkerId worker_id{id.task, id.run};
    if (const std::optional<StartToken> token = files_of(id.task, id.job).tokens[id.run]) {
        tokens_.take(*token);
    }
    WorkerLink& worker = worker_at(worker_id);
    const bool launched = worker.run && !worker.awaits_input;
    if (worker.awaits_input) {
        files_of(id.task, id.job).details[id.run] = FaultText{"its input was still being read"};
    }
    worker.run.reset();
    worker.awaits_input = false;
    if (launched) {
        send(worker_id, {WorkerCommand::Kind::stop, id.job});
    }
}

// Only the worker knows how the run spent its time, and it ends the run itself if the answer is no.
bool ProcessExecutor::was_starved(RunKey id, const Run& /*run*/, Nanos allowed) {
    const WorkerId worker_id{id.task, id.run};
    return worker_at(worker_id).awaits_input ||
           send(worker_id,
                {.kind = WorkerCommand::Kind::check_budget, .job = id.job, .budget = allowed});
}

void ProcessExecutor::job_ended(const Job& job) {
    TaskLinks& links = tasks_[job.task];
    JobFiles& files = files_of(job.task, job.number);
    if (links.writer && job.accepted_run && job.outcome != JobOutcome::missed) {
        links.writer->publish(files.results[*job.accepted_run], links.producer);
    }
    for (std::size_t run = 0; run < job.results.size(); ++run) {
        const Fault fault = job.results[run].fault;
        if (fault == Fault::outvoted || fault == Fault::disputed) {
            send({job.task, run}, {WorkerCommand::Kind::replace, job.number});
        }
    }
    mailbox_.ended.push_back({now_, job});
    if (job.outcome != JobOutcome::ok && mailbox_.faults.size() < DispatchEvents::most_faults) {
        if (mailbox_.faults.empty()) {
            wakeup_.notify();
        }
        mailbox_.faults.push_back({{now_, job}, files.details});
    }
    injection_planner_.learn_from(job);
    close_files(files);
}

void ProcessExecutor::close_files(JobFiles& files) {
    closer_.close(std::move(files.input));
    for (Descriptor& result : files.results) {
        closer_.close(std::move(result));
    }
    files = {};
}

void ProcessExecutor::table_adopted(std::uint64_t serial) {
    mailbox_.plan_switch = {now_, serial};
    wakeup_.notify();
}

ProcessExecutor::WorkerLink& ProcessExecutor::worker_at(WorkerId worker_id) {
    return tasks_[worker_id.task].workers[worker_id.run];
}

ProcessExecutor::JobFiles& ProcessExecutor::files_of(TaskId task, std::uint64_t job) {
    std::vector<JobFiles>& jobs = tasks_[task].jobs;
    return jobs[job % jobs.size()];
}

void ProcessExecutor::watch(const Descriptor& descriptor, WorkerId source) {
    epoll_event event{EPOLLIN, {.u64 = position_of(source.task) * (reader_slot + 1) + source.run}};
    or_throw(::epoll_ctl(events_.get(), EPOLL_CTL_ADD, descriptor.get(), &event),
             "watching a worker");
}

// A worker that is being started holds a copy, so closing would not end the watch.
void ProcessExecutor::unwatch(const Descriptor& descriptor) {
    ::epoll_ctl(events_.get(), EPOLL_CTL_DEL, descriptor.get(), nullptr);
}

// The worker is pinned anew for every run, because the kernel forgets the pinning when a core goes
// offline.
int ProcessExecutor::place(pid_t worker, const WorkerCommand& command) const {
    const int error = pin(worker, command.host_cpu);
    return error == 0 && real_time_ ? set_priority(worker, command.priority + 1) : error;
}

void ProcessExecutor::launch(WorkerId worker_id) {
    WorkerLink& worker = worker_at(worker_id);
    const WorkerCommand command = *worker.run;
    const JobFiles& files = files_of(worker_id.task, command.job);
    if (tasks_[worker_id.task].reader && !files.input) {
        fail(worker_id, Fault::not_started, files.input_error.text());
    } else if (!worker.socket) {
        fail(worker_id, Fault::not_started, "it has no worker process");
    } else if (const int error = place(worker.pid, command); error == EINVAL) {
        fail(worker_id, Fault::not_started, "the cpu is offline");
        mailbox_.lost_core = true;
        wakeup_.notify();
    } else if (real_time_ && error == EPERM) {
        fail(worker_id, Fault::not_started, "the kernel refuses real-time priority");
    } else {
        send(worker_id, command, files.input.get());
    }
}

void ProcessExecutor::fail(WorkerId worker_id, Fault fault, std::string_view detail) {
    if (const std::optional<WorkerCommand> command =
            std::exchange(worker_at(worker_id).run, std::nullopt)) {
        files_of(worker_id.task, command->job).details[worker_id.run] = FaultText{detail};
        failed_starts_.push_back({{worker_id.task, command->job, worker_id.run}, fault});
    }
    worker_at(worker_id).awaits_input = false;
}

// A worker that lets its socket fill up is as good as dead.
bool ProcessExecutor::send(WorkerId worker_id, const WorkerCommand& command, int attached) {
    const Descriptor& socket = worker_at(worker_id).socket;
    if (socket && send_message(socket, command, attached)) {
        return true;
    }
    drop_worker(worker_id);
    return false;
}

void ProcessExecutor::drop_worker(WorkerId worker_id) {
    WorkerLink& worker = worker_at(worker_id);
    if (worker.socket) {
        unwatch(worker.socket);
        worker.socket = {};
        mailbox_.dead_workers.push_back(worker_id);
        wakeup_.notify();
    }
    fail(worker_id, Fault::crashed, "its worker process died");
}

void ProcessExecutor::read_report(WorkerId worker_id, Dispatcher& dispatcher) {
    WorkerLink& worker = worker_at(worker_id);
    WorkerReport report;
    Descriptor result;
    const ReceiveStatus outcome = receive_message(worker.socket, report, result);
    if (outcome == ReceiveStatus::closed) {
        drop_worker(worker_id);
    } else if (outcome == ReceiveStatus::message && report.kind == WorkerReport::Kind::ended &&
               worker.run && worker.run->job == report.job) {
        worker.run.reset();
        JobFiles& files = files_of(worker_id.task, report.job);
        std::swap(files.results[worker_id.run], result);
        files.details[worker_id.run] = report.detail;
        injection_planner_.count(report.upset);
        dispatcher.run_ended(now_, {worker_id.task, report.job, worker_id.run}, report.result);
    } else if (report.kind == WorkerReport::Kind::stray_output ||
               report.kind == WorkerReport::Kind::not_replaced) {
        if (mailbox_.notices.size() < DispatchEvents::most_notices) {
            mailbox_.notices.push_back({worker_id.task, report.kind, report.detail});
        }
    }
    closer_.close(std::move(result));
}

void ProcessExecutor::read_inputs(TaskId task) {
    while (const std::optional<InputCopy> copy = tasks_[task].reader->take()) {
        Descriptor file{copy->file};
        JobFiles& files = files_of(task, copy->job);
        if (files.number != copy->job) {
            closer_.close(std::move(file));
            continue;
        }
        files.input = std::move(file);
        files.input_error = copy->error;
        files.input_pending = false;
        for (WorkerId worker_id{task}; worker_id.run < max_runs; ++worker_id.run) {
            WorkerLink& worker = worker_at(worker_id);
            if (worker.awaits_input && worker.run->job == copy->job) {
                worker.awaits_input = false;
                launch(worker_id);
            }
        }
    }
}

}  // namespace haof::executor
