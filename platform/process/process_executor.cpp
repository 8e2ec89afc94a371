#include "process/process_executor.hpp"

#include <sys/epoll.h>

#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

namespace haof {
namespace {

/// In an epoll key this run number stands for the task's input reader instead of a worker.
constexpr std::size_t reader_slot = max_runs;

static_assert(highest_level + 1 < input_priority);

}  // namespace

ProcessExecutor::ProcessExecutor(const Config& config, Board& board, bool real_time,
                                 const Wakeup& alarm, LiveInjection injection)
    : cores_(config.system.cores),
      board_(board),
      real_time_(real_time),
      alarm_(alarm),
      events_(or_throw(::epoll_create1(EPOLL_CLOEXEC), "making an epoll set")),
      tickets_(cores_.size()),
      bombardment_(injection, config.programs.size()),
      news_(config.programs.size()) {
    stillborn_.reserve(config.programs.size() * max_runs + cores_.size());
    for (TaskIndex task = 0; task < config.programs.size(); ++task) {
        tasks_.push_back(links_for(config, task));
    }
}

ProcessExecutor::Annex ProcessExecutor::annex_for(const Config& config,
                                                  std::span<const Arrival> arrivals) {
    const std::size_t berths = config.programs.size();
    Annex annex{std::vector<TaskLinks>(berths), {}, Bombardment{{}, berths}, News{berths}};
    annex.stillborn.reserve(berths * max_runs + cores_.size());
    for (const Arrival& arrival : arrivals) {
        annex.tasks[arrival.task] = links_for(config, arrival.task);
    }
    return annex;
}

void ProcessExecutor::make_room(Annex& annex) {
    for (TaskIndex task = 0; task < tasks_.size(); ++task) {
        if (annex.tasks[task].jobs.empty()) {
            std::swap(tasks_[task], annex.tasks[task]);
        }
    }
    tasks_.swap(annex.tasks);
    stillborn_.swap(annex.stillborn = stillborn_);
    bombardment_.make_room(annex.bombardment);
    swap_news(annex.news);
}

void ProcessExecutor::dismiss(TaskIndex task, TaskLinks& empty) {
    for (const WorkerLink& worker : tasks_[task].workers) {
        unwatch(worker.socket);
    }
    if (tasks_[task].reader) {
        unwatch(tasks_[task].reader->descriptor());
    }
    bombardment_.forget(task);
    std::swap(tasks_[task], empty);
}

ProcessExecutor::TaskLinks ProcessExecutor::links_for(const Config& config, TaskIndex task) {
    const Program& program = config.programs[task];
    const Task& timing = config.system.tasks[task];
    TaskLinks links{timing.name, timing.period, timing.repeatable};
    links.jobs.resize(jobs_in_flight(timing));
    if (!program.input.empty()) {
        links.reader = std::make_unique<InputReader>(program.input, task_account(program.user),
                                                     reader_priority(config, task));
        watch(links.reader->descriptor(), {task, reader_slot});
    }
    if (!program.output.empty()) {
        // A task's last result and its successor's first must reach the file in that order.
        const auto holder = std::ranges::find_if(tasks_, [&](const TaskLinks& other) {
            return other.publisher && other.publisher->path() == program.output;
        });
        links.publisher = holder != tasks_.end() ? holder->publisher
                                                 : std::make_shared<Publisher>(program.output);
        links.producer = std::make_shared<Producer>();
        links.producer->account = task_account(program.user);
    }
    return links;
}

// Together the readers get half of the daemon's CPU at real-time priority, so that the kernel never
// throttles the dispatch thread for them. Where tasks run on that CPU too, they get none of it.
ReaderPriority ProcessExecutor::reader_priority(const Config& config, TaskIndex task) const {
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
    return {input_priority, config.system.tasks[task].period / 2 / readers};
}

void ProcessExecutor::deliver(Dispatcher& dispatcher, Instant now) {
    now_ = now;
    std::array<epoll_event, 64> ready;
    const int count = ::epoll_wait(events_.get(), ready.data(), ready.size(), 0);
    for (int i = 0; i < count; ++i) {
        const std::uint64_t key = ready[i].data.u64;
        const Post source{key / (reader_slot + 1), key % (reader_slot + 1)};
        if (source.run == reader_slot) {
            hear_reader(source.task);
        } else {
            hear_worker(source, dispatcher);
        }
    }
    while (!stillborn_.empty()) {
        const Ending ending = stillborn_.back();
        stillborn_.pop_back();
        dispatcher.run_ended(now, ending.id, {ending.fault});
    }
}

void ProcessExecutor::employ(Recruit& recruit) {
    watch(recruit.socket, recruit.post);
    worker_at(recruit.post) = {recruit.pid, std::move(recruit.socket)};
}

std::vector<Event> ProcessExecutor::output_failures() {
    std::vector<Event> events;
    for (const TaskLinks& task : tasks_) {
        if (const auto failure = task.publisher ? task.publisher->take_failure() : std::nullopt) {
            events.push_back({Severity::error, "output", *failure, {}, task.name});
        }
    }
    return events;
}

void ProcessExecutor::count_unpublished(Tally& tally) const {
    for (TaskIndex task = 0; task < tasks_.size(); ++task) {
        if (const Producer* producer = tasks_[task].producer.get()) {
            tally.tasks[task].jobs.unpublished = producer->unpublished;
        }
    }
}

bool ProcessExecutor::is_publishing(TaskIndex task) const {
    return tasks_[task].producer && tasks_[task].producer->queued > 0;
}

void ProcessExecutor::finish_publishing(Instant deadline) {
    for (TaskIndex task = 0; task < tasks_.size(); ++task) {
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
    if (std::ranges::any_of(files.tickets, &std::optional<Ticket>::has_value)) {
        return;
    }
    files.number = job.number;
    files.release = job.release;
    files.hit = bombardment_.aim_at(job);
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
        files.input_error = Detail{"reading its input has stalled"};
    }
}

WorkerOrder ProcessExecutor::order_for(RunKey id, CoreIndex core, int level) {
    const JobFiles& files = files_of(id.task, id.job);
    WorkerOrder order{.job = id.job,
                      .cpu = cores_[core].cpu,
                      .host_cpu = board_.host_cpu(core),
                      .priority = real_time_ ? level : normal_priority,
                      .release = files.release,
                      .budget = files.budgets[id.run]};
    if (files.hit && files.hit->run == id.run) {
        order.upset = files.hit->upset;
    }
    if (const TaskLinks& task = tasks_[id.task]; files.process_age_limit) {
        order.age_limit = {*files.process_age_limit, files.release + task.period, task.repeatable};
    }
    return order;
}

void ProcessExecutor::start(RunKey id, CoreIndex core, int level) {
    const Post post{id.task, id.run};
    WorkerLink& worker = worker_at(post);
    worker.run = order_for(id, core, level);
    worker.awaits_input = files_of(id.task, id.job).input_pending;
    if (!worker.awaits_input) {
        launch(post);
    }
}

// A task with an input is never armed, since the input must be read at the release. Any other
// obstacle is left for start() to report.
bool ProcessExecutor::arm(const Job& job, std::size_t run, CoreIndex core, int level) {
    const Post post{job.task, run};
    WorkerLink& worker = worker_at(post);
    if (tasks_[job.task].reader || !worker.socket) {
        return false;
    }
    open_files(job);
    WorkerOrder order = order_for(job.id_of(run), core, level);
    order.ticket = tickets_.issue(core);
    if (place(worker.pid, order) != 0 || !tell(post, order, tickets_.file().get())) {
        return false;
    }
    worker.run = order;
    files_of(job.task, job.number).tickets[run] = order.ticket;
    return true;
}

// The worker learns of the cancellation at the release, before which it has no other run to make.
bool ProcessExecutor::disarm(RunKey id) {
    std::optional<Ticket>& ticket = files_of(id.task, id.job).tickets[id.run];
    if (!tickets_.take(*ticket)) {
        return false;
    }
    ticket.reset();
    worker_at({id.task, id.run}).run.reset();
    return true;
}

void ProcessExecutor::stop(RunKey id) {
    const Post post{id.task, id.run};
    if (const std::optional<Ticket> ticket = files_of(id.task, id.job).tickets[id.run]) {
        tickets_.take(*ticket);
    }
    WorkerLink& worker = worker_at(post);
    const bool launched = worker.run && !worker.awaits_input;
    if (worker.awaits_input) {
        files_of(id.task, id.job).details[id.run] = Detail{"its input was still being read"};
    }
    worker.run.reset();
    worker.awaits_input = false;
    if (launched) {
        tell(post, {WorkerOrder::Kind::stop, id.job});
    }
}

// Only the worker knows how the run spent its time, and it ends the run itself if the answer is no.
bool ProcessExecutor::held_up(RunKey id, const Run& /*run*/, Nanos allowed) {
    const Post post{id.task, id.run};
    return worker_at(post).awaits_input ||
           tell(post, {.kind = WorkerOrder::Kind::review, .job = id.job, .budget = allowed});
}

void ProcessExecutor::job_ended(const Job& job) {
    TaskLinks& links = tasks_[job.task];
    JobFiles& files = files_of(job.task, job.number);
    if (links.publisher && job.accepted_run && job.outcome != JobOutcome::missed) {
        links.publisher->publish(files.results[*job.accepted_run], links.producer);
    }
    for (std::size_t run = 0; run < job.results.size(); ++run) {
        const Fault fault = job.results[run].fault;
        if (fault == Fault::outvoted || fault == Fault::disputed) {
            tell({job.task, run}, {WorkerOrder::Kind::replace, job.number});
        }
    }
    news_.ended.push_back({now_, job});
    if (job.outcome != JobOutcome::ok && news_.faults.size() < News::most_faults) {
        if (news_.faults.empty()) {
            alarm_.ring();
        }
        news_.faults.push_back({{now_, job}, files.details});
    }
    bombardment_.learn_from(job);
    close_files(files);
}

void ProcessExecutor::close_files(JobFiles& files) {
    closer_.close(std::move(files.input));
    for (Descriptor& result : files.results) {
        closer_.close(std::move(result));
    }
    files = {};
}

void ProcessExecutor::timetable_adopted(std::uint64_t serial) {
    news_.adoption = {now_, serial};
    alarm_.ring();
}

ProcessExecutor::WorkerLink& ProcessExecutor::worker_at(Post post) {
    return tasks_[post.task].workers[post.run];
}

ProcessExecutor::JobFiles& ProcessExecutor::files_of(TaskIndex task, std::uint64_t job) {
    std::vector<JobFiles>& jobs = tasks_[task].jobs;
    return jobs[job % jobs.size()];
}

void ProcessExecutor::watch(const Descriptor& descriptor, Post source) {
    epoll_event event{EPOLLIN, {.u64 = source.task * (reader_slot + 1) + source.run}};
    or_throw(::epoll_ctl(events_.get(), EPOLL_CTL_ADD, descriptor.get(), &event),
             "watching a worker");
}

// A worker that is being started holds a copy, so closing would not end the watch.
void ProcessExecutor::unwatch(const Descriptor& descriptor) {
    ::epoll_ctl(events_.get(), EPOLL_CTL_DEL, descriptor.get(), nullptr);
}

// The worker is pinned anew for every run, because the kernel forgets the pinning when a core goes
// offline.
int ProcessExecutor::place(pid_t worker, const WorkerOrder& order) const {
    const int error = pin(worker, order.host_cpu);
    return error == 0 && real_time_ ? set_priority(worker, order.priority + 1) : error;
}

void ProcessExecutor::launch(Post post) {
    WorkerLink& worker = worker_at(post);
    const WorkerOrder order = *worker.run;
    const JobFiles& files = files_of(post.task, order.job);
    if (tasks_[post.task].reader && !files.input) {
        fail(post, Fault::not_started, files.input_error.text());
    } else if (!worker.socket) {
        fail(post, Fault::not_started, "it has no worker process");
    } else if (const int error = place(worker.pid, order); error == EINVAL) {
        fail(post, Fault::not_started, "the cpu is offline");
        news_.lost_core = true;
        alarm_.ring();
    } else if (real_time_ && error == EPERM) {
        fail(post, Fault::not_started, "the kernel refuses real-time priority");
    } else {
        tell(post, order, files.input.get());
    }
}

void ProcessExecutor::fail(Post post, Fault fault, std::string_view detail) {
    if (const std::optional<WorkerOrder> order = std::exchange(worker_at(post).run, std::nullopt)) {
        files_of(post.task, order->job).details[post.run] = Detail{detail};
        stillborn_.push_back({{post.task, order->job, post.run}, fault});
    }
    worker_at(post).awaits_input = false;
}

// A worker that lets its socket fill up is as good as dead.
bool ProcessExecutor::tell(Post post, const WorkerOrder& order, int attached) {
    const Descriptor& socket = worker_at(post).socket;
    if (socket && send_message(socket, order, attached)) {
        return true;
    }
    vacate(post);
    return false;
}

void ProcessExecutor::vacate(Post post) {
    WorkerLink& worker = worker_at(post);
    if (worker.socket) {
        unwatch(worker.socket);
        worker.socket = {};
        news_.vacated.push_back(post);
        alarm_.ring();
    }
    fail(post, Fault::crashed, "its worker process died");
}

void ProcessExecutor::hear_worker(Post post, Dispatcher& dispatcher) {
    WorkerLink& worker = worker_at(post);
    WorkerReport report;
    Descriptor result;
    const Receipt receipt = receive_message(worker.socket, report, result);
    if (receipt == Receipt::closed) {
        vacate(post);
    } else if (receipt == Receipt::message && report.kind == WorkerReport::Kind::ended &&
               worker.run && worker.run->job == report.job) {
        worker.run.reset();
        JobFiles& files = files_of(post.task, report.job);
        std::swap(files.results[post.run], result);
        files.details[post.run] = report.detail;
        bombardment_.count(report.upset);
        dispatcher.run_ended(now_, {post.task, report.job, post.run}, report.result);
    } else if (report.kind == WorkerReport::Kind::stray_output ||
               report.kind == WorkerReport::Kind::not_replaced) {
        if (news_.notices.size() < News::most_notices) {
            news_.notices.push_back({post.task, report.kind, report.detail});
        }
    }
    closer_.close(std::move(result));
}

void ProcessExecutor::hear_reader(TaskIndex task) {
    while (const std::optional<Snapshot> snapshot = tasks_[task].reader->take()) {
        Descriptor file{snapshot->file};
        JobFiles& files = files_of(task, snapshot->job);
        if (files.number != snapshot->job) {
            closer_.close(std::move(file));
            continue;
        }
        files.input = std::move(file);
        files.input_error = snapshot->error;
        files.input_pending = false;
        for (Post post{task}; post.run < max_runs; ++post.run) {
            WorkerLink& worker = worker_at(post);
            if (worker.awaits_input && worker.run->job == snapshot->job) {
                worker.awaits_input = false;
                launch(post);
            }
        }
    }
}

}  // namespace haof
